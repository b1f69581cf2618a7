/* Rays of a linear system of any size: a point (x, lambda, rate), or an ellipsoid that is proved to hold one. */
#ifndef CONELYAP_PROOF_MATRIX_EIGENRAY_H
#define CONELYAP_PROOF_MATRIX_EIGENRAY_H

#include "proof/matrix/remainder.h"

/* Whether the witness's "centre", within the proof's "radii", holds a ray of that mode with a positive rate; or, when
 * it is not `growing`, with the rate 0. */
bool eigenray_check(const json_t *witness, const json_t *proof, const Linear *linear, slong mode, bool growing,
                    Share share, Error *error);

#endif
