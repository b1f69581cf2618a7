#include "proof/whole.h"

#include "proof/candidate.h"
#include "proof/checker.h"
#include "proof/maps/study.h"

bool whole_result_check(const Result *result, Error *error)
{
    if (result_is_study(result) && !study_check(result, error))
        return false;
    return (result->verdict == VERDICT_UNKNOWN || checker_accepts(result->json, result->system, error)) &&
           candidate_check(result, error);
}
