/* Arithmetic in this rank's part of the cone. Vectors are laid out as in data.h. Nothing here is collective. */
#ifndef CONELYAP_CONIC_CONES_H
#define CONELYAP_CONIC_CONES_H

#include "conic/data.h"

/* How many doubles `work` holds. */
size_t cones_work(const ConicProblem *problem);

/* How many doubles `factors` holds: the blocks alone. */
size_t cones_factor_size(const ConicProblem *problem);

/* x = value I, with its factors. */
void cones_set_identity(const ConicProblem *problem, double value, double *x, double *factors);

/* The Cholesky factors of the blocks of x + length dx. False unless they are all positive definite. */
bool cones_factor(const ConicProblem *problem, const double *x, double length, const double *dx, double *factors);

void cones_invert(const ConicProblem *problem, const double *x, const double *factors, double *inverse);

/* out += weight (a b c + c b a) / 2 */
void cones_add_product(const ConicProblem *problem, double weight, const double *a, const double *b, const double *c,
                       double *out, double *work);

/* Adds to dx what would bring the eigenvalues of x z near mu, to first order. `factors` and `inverse` belong to the Z
 * at which the Newton matrix was taken. */
void cones_add_centring(const ConicProblem *problem, double mu, const double *x, const double *z, const double *factors,
                        const double *inverse, double *dx, double *work);

/* The time that takes, in operations of a dense factorisation. */
double cones_centring_cost(const ConicProblem *problem);

/* About the longest step from x along dx that stays in the cone, and at most `limit`. */
double cones_longest_step(const ConicProblem *problem, const double *x, const double *factors, const double *dx,
                          double limit, double *work);

#endif
