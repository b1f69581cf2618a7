/* The relations of an equilibrium in floating point, in units that bring their coefficients near 1.
 *
 * The unknowns are x, then lambda, then a force for each equality. The rows are the velocity times q, then w, then the
 * equalities, which makes as many rows as unknowns; and last q itself. */
#ifndef CONELYAP_INPUT_EQUILIBRIUM_TERMS_H
#define CONELYAP_INPUT_EQUILIBRIUM_TERMS_H

#include "model/system.h"

typedef struct {
    int row;
    int degree;
    slong first; /* of its factors, among which an unknown stands as often as its exponent says */
    double coefficient;
    double size; /* log2 of the exact coefficient's size */
} Term;

typedef struct {
    int order; /* the number of unknowns */
    slong count, factor_count;
    Term *items;
    int *factors;
    double *units; /* log2 of the unit of each unknown */
} Terms;

/* For the first mode. */
void terms_init(Terms *terms, const System *system);
void terms_clear(Terms *terms);

/* Each row's value, the sum of the sizes of its terms, and its gradient, which has `order` entries. */
void terms_evaluate(double *values, double *sizes, double *gradients, const Terms *terms, const double *u);

#endif
