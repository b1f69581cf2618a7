/* Decides whether a given function of x - x* is a Lyapunov function. For a group of one rank. */
#ifndef CONELYAP_METHODS_CANDIDATE_H
#define CONELYAP_METHODS_CANDIDATE_H

#include "methods/candidate/judgement.h"
#include "model/function.h"

/* Leaves out whatever is estimated above `seconds`. The judgement starts as {0}. */
PetscErrorCode candidate_judge(const Function *candidate, const Group *group, double seconds, Judgement *judgement);

void judgement_clear(Judgement *judgement);

#endif
