/* Turns a floating-point solution with a margin into an exact one. */
#ifndef CONELYAP_METHODS_SHAPED_EXACT_H
#define CONELYAP_METHODS_SHAPED_EXACT_H

#include "methods/shaped/coefficients.h"

/* Sets the values, with unknowns as short as the margin allows and a given form taken once. The margin is the least
 * eigenvalue of the Gram matrices in the solution. */
bool exact_solution(Inequalities *all, const Coefficients *matrix, const Pivots *pivots, const double *solution,
                    double margin);

/* One identity of the exact solution, as proof/shaped/identity.h reads it. */
json_t *exact_identity(const Inequalities *all, int index);

/* The sum of each term times its unknown, from the unknown `first` on. */
void exact_combination(fmpq_mpoly_t sum, const Inequalities *all, int first, const Polynomials *terms,
                       const fmpq_mpoly_ctx_t ctx);

#endif
