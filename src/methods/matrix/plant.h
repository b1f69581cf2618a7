/* A linear system in floating point, in units that balance it. */
#ifndef CONELYAP_METHODS_MATRIX_PLANT_H
#define CONELYAP_METHODS_MATRIX_PLANT_H

#include "conic/csr.h"
#include "proof/matrix/remainder.h"

/* The user's x, F x and lambda are these times their units, and those of lambda and of time go with the mode's pace.
 * Rows of F and columns of B have length 1, and rows of A have it in the mean square. */
typedef struct {
    Linear *linear;
    PetscInt n, m, mode_count;
    Csr *A;
    Csr F, B;
    Csr normals, pushes; /* F' and B' */
    double *state_unit, *wall_unit, *push_unit, *pace;
    Signs signs;   /* of (x, lambda) */
    bool by_signs; /* each wall is the sign of one state */
    bool clamps;   /* and it pushes that state alone */
} Plant;

/* Takes over the reference. */
void plant_init(Plant *plant, Linear *linear);
void plant_clear(Plant *plant);

/* The unit of a variable of z = (x, lambda). */
double plant_unit(const Plant *plant, PetscInt mode, PetscInt variable);

/* Whether the wall is the sign of a state, and pushes that state alone. */
bool plant_wall_clamps(const Plant *plant, PetscInt wall);

/* A state that does not decay by itself in some mode, or -1. */
PetscInt plant_find_restless_state(const Plant *plant);

/* Moves x by the walls' pushes until F x >= floor, nearly. `lambda` holds a guess of the pushes, and gets them. */
void plant_project(double *x, double *lambda, const Plant *plant, double floor, int sweeps);

#endif
