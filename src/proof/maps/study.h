/* Results that have no verdict of their own: maps and rates. */
#ifndef CONELYAP_PROOF_MAPS_STUDY_H
#define CONELYAP_PROOF_MAPS_STUDY_H

#include <stdio.h>

#include "proof/result.h"

static inline bool result_is_map(const Result *result)
{
    return json_object_get(result->json, "cells");
}

static inline bool result_is_rate(const Result *result)
{
    return json_object_get(result->json, "rate");
}

static inline bool result_is_study(const Result *result)
{
    return result_is_map(result) || result_is_rate(result);
}

/* Checks every claim of a map or a rate. */
bool study_check(const Result *result, Error *error);

/* What `verify` says of one that it has accepted: a sentence and a newline. */
void study_summarise(FILE *stream, const Result *result);

#endif
