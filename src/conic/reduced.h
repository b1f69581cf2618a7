/* What is left of the Newton system once the fronts have eliminated their pivots: a sparse symmetric arrow, which MUMPS
 * factors. Each rank has the matrix rows of its private unknowns, and the last rank has the shared corner too. */
#ifndef CONELYAP_CONIC_REDUCED_H
#define CONELYAP_CONIC_REDUCED_H

#include "conic/partition.h"

typedef struct Reduced Reduced;

/* Collective. */
PetscErrorCode reduced_create(const ConicProblem *problem, const Partition *partition, Reduced **reduced);
PetscErrorCode reduced_destroy(Reduced **reduced);

/* Starts a new matrix, with `shift` on the rows' diagonal and its negative on the free variables'. */
void reduced_reset(Reduced *reduced, double shift);

/* Adds the lower triangle of a front's border. Call it for each front that this rank owns, in their order. */
void reduced_add(Reduced *reduced, const Front *front, const double *border);

/* Collective. */
PetscErrorCode reduced_factor(Reduced *reduced, bool *factored);

/* In place, on the vector of all unknowns. The right-hand side of a shared one is the sum over the ranks. Collective.
 */
PetscErrorCode reduced_solve(Reduced *reduced, double *vector);

#endif
