/* Proofs by sums of squares. For one condition, with M its multiplier and D the degree of M times the form:
 *
 *   M form = margin (sum of y_i^D over the variables of weight 1)
 *            + sum over "sums" of (product of its guards) (sum over its blocks of (product of its factors) z' G z)
 *            + sum of multiplier_e equality_e
 *
 * The margin is positive, factors are nonnegative variables, z lists all monomials of the degree that is left, and
 * each Gram matrix G, given by the rows of its lower triangle, is semidefinite. */
#ifndef CONELYAP_PROOF_SQUARES_H
#define CONELYAP_PROOF_SQUARES_H

#include "conditions/condition.h"

/* D */
slong squares_degree(const Condition *condition, slong r, slong degree, slong depth);

/* The left side less the right side. Fails when the identity is malformed, its margin is not positive or one of its
 * blocks is not semidefinite; so the condition holds if it succeeds with a residual of zero. */
bool squares_residual(fmpq_mpoly_t residual, const json_t *identity, const Condition *condition,
                      const Function *function, slong depth, Error *error);

/* The identity may be null for a void condition. */
bool squares_check(const json_t *identity, const Condition *condition, const Function *function, slong depth,
                   Error *error);

#endif
