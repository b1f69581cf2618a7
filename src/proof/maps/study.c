#include "proof/maps/study.h"

#include "model/json.h"
#include "proof/maps/map.h"
#include "proof/maps/rate.h"

bool study_check(const Result *result, Error *error)
{
    if (result_is_map(result) == result_is_rate(result))
        return error_set(error, ERROR_REJECTED, "a result without a verdict is either a map or a rate");
    if (result_is_rate(result))
        return rate_check(result->json, result->system, error);
    Family *family = family_from_json(result->json, error);
    const bool holds = family && map_check(result->json, family, error);
    family_destroy(family);
    return holds;
}

static void summarise_map(FILE *stream, const json_t *cells)
{
    size_t stable = 0, local = 0, unstable = 0;
    for (size_t i = 0; i < json_array_size(cells); i++) {
        const json_t *cell = json_array_get(cells, i);
        const bool is_stable = json_has_text(cell, "verdict", "stable");
        stable += is_stable;
        local += is_stable && json_has_text(cell, "scope", "local");
        unstable += json_has_text(cell, "verdict", "unstable");
    }
    fprintf(stream, "Verified in exact arithmetic: the cells tile the box, with %zu stable", stable);
    if (local)
        fprintf(stream, " (%zu of them locally)", local);
    fprintf(stream, ", %zu unstable and %zu unknown.\n", unstable, json_array_size(cells) - stable - unstable);
}

static void summarise_rate(FILE *stream, const json_t *rate, const System *system)
{
    const char *lower = json_string_value(json_object_get(rate, "lower"));
    const char *upper = json_string_value(json_object_get(rate, "upper"));
    if (!lower && !upper) {
        fputs("The rate is unknown, so there is nothing to check.\n", stream);
        return;
    }
    fprintf(stream, "Verified in exact arithmetic: the worst rate of decay%s is ",
            rate_is_local(system) ? " near the equilibrium" : "");
    if (lower)
        fprintf(stream, "at least %s, with M = %s%s", lower, json_string_value(json_object_get(rate, "M")),
                upper ? ", and " : "");
    if (upper)
        fprintf(stream, "at most %s", upper);
    fputs(".\n", stream);
}

void study_summarise(FILE *stream, const Result *result)
{
    if (result_is_map(result))
        summarise_map(stream, json_object_get(result->json, "cells"));
    else
        summarise_rate(stream, json_object_get(result->json, "rate"), result->system);
}
