/* The conditions on V = x'P x for a linear system. docs/proofs/matrix.md has the argument. */
#ifndef CONELYAP_PROOF_MATRIX_QUADRATIC_H
#define CONELYAP_PROOF_MATRIX_QUADRATIC_H

#include "proof/matrix/remainder.h"

/* Whether V is positive on the cone, the origin aside; or with `everywhere`, on the whole space. P is symmetric. */
bool quadratic_is_positive(const json_t *identity, const SparseMatrix *P, const Linear *linear, bool everywhere,
                           Share share, Error *error);

/* Whether V' is at most a negative multiple of |x|^2 at almost all times in that mode. */
bool quadratic_decreases(const json_t *identity, const SparseMatrix *P, const Linear *linear, slong mode, Share share,
                         Error *error);

#endif
