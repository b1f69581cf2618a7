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
    double *tempo; /* per state: the square root of its speed; all 1 unless it is stiff */
    bool stiff;
    Signs signs;   /* of (x, lambda) */
    bool by_signs; /* each wall is the sign of one state */
    bool clamps;   /* and it pushes that state alone */
} Plant;

/* Takes over the reference. */
void plant_init(Plant *plant, Linear *linear);
void plant_clear(Plant *plant);

/* The unit of a variable of z = (x, lambda). */
double plant_unit(const Plant *plant, PetscInt mode, PetscInt variable);

/* In the form of V' a fast state weighs more than a slow one. So there a variable of z has a unit of its own, which is
 * this multiple of the other. */
double plant_stretch(const Plant *plant, PetscInt variable);

/* How large an entry of P can be, beside 1 on the diagonal: it is small between a slow state and a fast one. */
double plant_entry_size(const Plant *plant, PetscInt i, PetscInt j);

/* The largest entry of any A, with the tempos divided out; at least 1. */
double plant_largest_entry(const Plant *plant);

/* Whether the wall is the sign of a state, and pushes that state alone. */
bool plant_wall_clamps(const Plant *plant, PetscInt wall);

/* A state that does not decay by itself in some mode, or -1. */
PetscInt plant_find_restless_state(const Plant *plant);

/* Moves x by the walls' pushes until F x >= floor, nearly. `lambda` holds a guess of the pushes, and gets them. */
void plant_project(double *x, double *lambda, const Plant *plant, double floor, int sweeps);

#endif
