/* Points at which a quadratic form is exactly no Lyapunov function of a linear system. */
#ifndef CONELYAP_PROOF_MATRIX_REFUTATION_H
#define CONELYAP_PROOF_MATRIX_REFUTATION_H

#include "model/linear.h"

/* As counterexample_at, for V = x'P x at any size. Off the orthant it knows the velocity only where no wall pushes. */
json_t *matrix_counterexample_at(const fmpq *point, const SparseMatrix *P, const Linear *linear);

#endif
