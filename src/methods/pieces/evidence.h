/* The trees that prove a piecewise function, and its level for a field of mixed degree. */
#ifndef CONELYAP_METHODS_PIECES_EVIDENCE_H
#define CONELYAP_METHODS_PIECES_EVIDENCE_H

#include "parallel/group.h"
#include "proof/pieces/function.h"

/* The "proof" of a result, or NULL if a tree does not close. `modes` is as for pieces_mode_counts. It sets the level if
 * the proof is local, and otherwise leaves it 0. */
json_t *pieces_prove(fmpq *level, const Pieces *pieces, const int *modes, const Group *group);

#endif
