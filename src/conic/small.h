/* Arithmetic on blocks so small that a call of the BLAS would cost more than the work. A symmetric block is packed:
 * entry (i, j), with j <= i, is at i (i + 1) / 2 + j. */
#ifndef CONELYAP_CONIC_SMALL_H
#define CONELYAP_CONIC_SMALL_H

#include <stdbool.h>

enum { SMALL_MOST_ORDER = 32, SMALL_MOST_SIZE = SMALL_MOST_ORDER * (SMALL_MOST_ORDER + 1) / 2 };

static inline int small_size(int order)
{
    return order * (order + 1) / 2;
}

/* The packed L with L L' = x + length dx - shift I, if that is positive definite. `dx` may be NULL. */
bool small_cholesky(double *factor, int order, const double *x, double length, const double *dx, double shift);

/* The inverse of a positive definite block. */
void small_inverse(double *inverse, int order, const double *x);

void small_unpack(double *full, int order, const double *x);

/* out += weight (a b c + c b a) / 2 */
void small_add_product(double *out, int order, double weight, const double *a, const double *b, const double *c);

#endif
