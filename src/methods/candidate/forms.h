/* Judges a homogeneous function by the lowest-degree part of a field on a cone. */
#ifndef CONELYAP_METHODS_CANDIDATE_FORMS_H
#define CONELYAP_METHODS_CANDIDATE_FORMS_H

#include "methods/candidate/judgement.h"
#include "model/function.h"

/* Tries trees, sampling and sums of squares, cheapest first. */
PetscErrorCode candidate_judge_form(const Function *candidate, const Group *group, double seconds,
                                    Judgement *judgement);

#endif
