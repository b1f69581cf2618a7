/* Decides whether a given function is a Lyapunov function. */
#ifndef CONELYAP_METHODS_CANDIDATE_H
#define CONELYAP_METHODS_CANDIDATE_H

#include "methods/node.h"

#include "model/function.h"

/* At most one of the two is set, and the caller owns it. */
typedef struct {
    json_t *certificate; /* accepted by the checker */
    json_t *counterexample;
} Judgement;

/* Tries trees, sampling and sums of squares, cheapest first, leaving out whatever is estimated above `seconds`.
 * For a group of one rank. */
PetscErrorCode candidate_judge(const Function *candidate, const Group *group, double seconds, Judgement *judgement);

#endif
