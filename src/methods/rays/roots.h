/* Witnesses whose coordinates are polynomials in a real algebraic number. */
#ifndef CONELYAP_METHODS_RAYS_ROOTS_H
#define CONELYAP_METHODS_RAYS_ROOTS_H

#include <flint/fmpq_poly.h>

#include "methods/rays/attempt.h"

typedef struct {
    fmpq_poly_t polynomial; /* irreducible */
    fmpq_t low;             /* the root lies between; they are equal when it is rational */
    fmpq_t high;
} Root;

typedef void (*RootVisitor)(RayAttempt *attempt, Root *root, void *data);

/* Until the attempt is settled: visits, for each irreducible factor of p, a root within 2^reach of `near`. */
void ray_roots_visit(RayAttempt *attempt, const fmpq_poly_t p, const fmpq_t near, slong reach, RootVisitor visit,
                     void *data);

/* Submits the ray whose free coordinates have these coefficients: row d holds those of the root's power d. It is
 * turned round if it points away from the guess. */
void ray_roots_submit(RayAttempt *attempt, Root *root, const fmpq_mat_t powers);

#endif
