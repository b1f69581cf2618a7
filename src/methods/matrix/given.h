/* Proofs of a quadratic function that is already chosen, by Cholesky factorisations alone. Not collective. */
#ifndef CONELYAP_METHODS_MATRIX_GIVEN_H
#define CONELYAP_METHODS_MATRIX_GIVEN_H

#include "methods/matrix/job.h"

/* Claims V = x'P x, if P and -(P A + A'P) are plainly definite and the walls cannot raise V. */
PetscErrorCode given_claim(const Job *job, const SparseMatrix *P);

/* The same for P = I. */
PetscErrorCode given_claim_norm(const Job *job);

/* The same for a diagonal P that is guessed from the majorants, or from the diagonal of A. */
PetscErrorCode given_claim_diagonal(const Job *job);

#endif
