/* From floating point in balanced units to the exact matrices of a proof in the user's. */
#ifndef CONELYAP_METHODS_MATRIX_DRAFT_H
#define CONELYAP_METHODS_MATRIX_DRAFT_H

#include "methods/matrix/plant.h"

/* Adds the value, rounded to the largest power of two that is within the tolerance. */
void builder_add_rounded(SparseBuilder *builder, slong row, slong column, double value, double tolerance);

/* Empties the builder. NULL if the matrix is past a limit. */
json_t *builder_to_json(SparseBuilder *builder, slong rows, slong columns);

/* One row, each entry rounded to that relative precision. */
json_t *row_to_json(const double *values, slong count, double precision);

/* In place of a mode: the identity of positivity. */
enum { POSITIVITY = -1 };

/* The user's V is `gain` times the plant's, and every number may move by `precision` in balanced units. */
typedef struct {
    double gain, precision;
} Grid;

/* A gain that makes whole numbers of the entries of P. */
Grid grid_of_precision(double precision);

/* Adds to entry (i, j) of P, and to (j, i) with it. */
void grid_add_entry(SparseBuilder *P, Grid grid, const Plant *plant, PetscInt i, PetscInt j, double value);

/* An identity in the making. It starts with its plant, mode and grid, and zeros. */
typedef struct {
    const Plant *plant;
    PetscInt mode;
    Grid grid;
    slong square_count;
    SparseBuilder squares, products, multipliers;
} Draft;

/* The square of a linear form in `count` variables, which without a list are those from `first` on. */
void draft_add_square(Draft *draft, PetscInt count, const PetscInt *variables, PetscInt first, const double *values);

/* Adds to entry (a, b) of N, and to (b, a) with it. The guards are the walls, and then the multipliers. */
void draft_add_product(Draft *draft, PetscInt a, PetscInt b, double value);

void draft_add_multiplier(Draft *draft, PetscInt wall, double value);

/* The identity. Either call leaves the draft empty. */
json_t *draft_finish(Draft *draft);
void draft_clear(Draft *draft);

#endif
