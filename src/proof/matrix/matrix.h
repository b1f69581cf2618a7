/* Proofs of the kind `matrix`, for linear systems on cones. docs/proofs/matrix.md has the argument and the keys. */
#ifndef CONELYAP_PROOF_MATRIX_MATRIX_H
#define CONELYAP_PROOF_MATRIX_MATRIX_H

#include "model/system.h"
#include "proof/matrix/remainder.h"

bool matrix_check(const json_t *certificate, const System *system, Error *error);

/* The same, but of each product of matrices it takes only a share of the rows. */
bool matrix_check_share(const json_t *certificate, const System *system, Share share, Error *error);

/* Sets n numbers to a state from which the witness of an accepted certificate grows or rests: for people. */
void matrix_witness_direction(double *direction, const json_t *witness, slong n);

#endif
