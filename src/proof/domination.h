/* A level for systems with too many faces, from a lifted proof for the linear part.
 *
 * With the whole field in place of its linear part, each identity leaves a residual. A term of it with degree D + e has
 * e factors that are states. While no state exceeds the radius, the term is at most |c| radius^e times the mean of
 * |y_i|^D over its other factors, so the margin term wins for a small radius. The margin of h then bounds the states
 * on {V <= level}. */
#ifndef CONELYAP_PROOF_DOMINATION_H
#define CONELYAP_PROOF_DOMINATION_H

#include <flint/fmpq_poly.h>

#include "proof/evidence.h"

typedef struct {
    slong count;
    fmpq_poly_struct *slack; /* per mode and variable, in the radius: the margin less its share of the residual */
    fmpq_t floor;            /* V >= floor max|y|^growth */
    slong growth;
} Domination;

/* The evidence has been accepted for the function. Nothing is left to clear on failure. */
bool domination_init(Domination *domination, const Evidence *evidence, const Function *function, Error *error);
void domination_clear(Domination *domination);

/* The level that the radius proves, or 0 when it is too large or not positive. */
void domination_level(fmpq_t level, const Domination *domination, const fmpq_t radius);

#endif
