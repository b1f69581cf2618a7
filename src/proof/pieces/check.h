/* Proofs of the kind "pieces", by a piecewise function. docs/proofs/pieces.md has the argument and the format. */
#ifndef CONELYAP_PROOF_PIECES_CHECK_H
#define CONELYAP_PROOF_PIECES_CHECK_H

#include "proof/pieces/function.h"

bool pieces_check(const json_t *certificate, const System *system, Error *error);

/* Whether the function must decrease on the simplex in this mode. `modes` has one for each vertex of an instability
 * function, and is NULL for a Lyapunov function. */
bool pieces_mode_counts(const Pieces *pieces, const int *modes, const FanSimplex *simplex, slong mode);

/* A witness's "groups", which count from 1. */
json_t *pieces_groups_to_json(const int *groups, slong mode_count);

#endif
