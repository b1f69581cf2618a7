#include "methods/rays/rays.h"

#include <math.h>

#include "flow/blends.h"
#include "methods/rays/scan.h"
#include "methods/rays/witness.h"
#include "model/number.h"

enum { MAX_FAILURES = 100 };

/* Exact work is dear, so doubtful guesses share one allowance. The best of each list, if it plainly grows, is worth
 * a witness of the greatest size. */
static const double SHARED_ALLOWANCE = 2e9;

typedef struct {
    const Group *group;
    RayWitnesses found;
    double growth; /* the fastest that a survey saw */
    int failures;  /* guesses that gave no growing ray */
    bool guessed;  /* the lowest part of the current blend has a ray that does not decay */
} RaySearch;

static bool is_over(const RaySearch *search)
{
    return search->found.growing || group_must_stop(search->group);
}

static void prove_guesses(RaySearch *search, const RayGuesses *list, const System *blend)
{
    const int most = list->flow->n <= 12 ? MAX_GUESSES : 6;
    for (int i = 0; i < list->count && i < most && !is_over(search); i++) {
        const RayGuess *guess = list->guesses + i;
        const bool promising = i == 0 && guess->rate > RAY_AT_REST;
        const double left = search->found.allowance;
        if (promising)
            search->found.allowance = 2 * RAY_WORK_LIMIT;
        if (search->failures++ < MAX_FAILURES || promising)
            ray_witness_find(&search->found, guess, list->flow, blend);
        if (promising)
            search->found.allowance = left;
    }
}

/* Returns the rate of growth that simulation shows, in the system's time. */
static double search_part(RaySearch *search, const System *blend, slong degree, double effort)
{
    Flow flow;
    flow_init(&flow, blend, degree);
    const bool lowest = degree == blend->modes->low_degree;
    double rate = 0;
    if (lowest || !field_is_zero(&flow.field)) {
        Survey survey;
        survey_init(&survey, &flow, effort, search->group);
        RayGuesses list;
        ray_guesses_init(&list, &flow, search->group);
        ray_guesses_find(&list, &survey, effort);
        prove_guesses(search, &list, blend);
        if (lowest) {
            search->growth = fmax(search->growth, survey_growth(&survey));
            search->guessed = list.count > 0;
        }
        rate = clamp_finite(scalbln(survey.rates[0], flow.time));
        ray_guesses_clear(&list);
        survey_clear(&survey);
    }
    flow_clear(&flow);
    return rate;
}

static void add_weights(json_t *witness, const fmpq *weights, slong count)
{
    if (witness && count > 1 && !json_object_get(witness, "weights"))
        json_object_set_new(witness, "weights", numbers_to_json(weights, count));
}

/* Every part of the field must keep the ray. Where the rays of the lowest part are not isolated, a higher part may
 * single one out. */
static double search_blend(const System *blend, const fmpq *weights, bool proper, void *data)
{
    RaySearch *search = data;
    const Mode *mode = blend->modes;
    const double effort = proper ? SURVEY_BLEND_EFFORT : 1;
    search->found.rest_counts = !proper;
    const double rate = search_part(search, blend, mode->low_degree, effort);
    for (slong degree = mode->low_degree + 1; search->guessed && degree <= mode->high_degree && !is_over(search);
         degree++)
        search_part(search, blend, degree, effort);
    add_weights(search->found.growing, weights, search->group->system->mode_count);
    add_weights(search->found.resting, weights, search->group->system->mode_count);
    return is_over(search) ? INFINITY : rate;
}

PetscErrorCode rays_search(const Group *group, Outcome *outcome)
{
    PetscFunctionBeginUser;
    RaySearch search = {.group = group, .found = {.allowance = SHARED_ALLOWANCE, .group = group}, .growth = -INFINITY};
    blends_explore(group->system, search_blend, &search);
    const RayWitnesses found = search.found;
    outcome->trend = found.growing ? TREND_GROWS : survey_trend(search.growth);
    outcome->certificate = NULL;
    if (!found.growing && group_must_stop(group))
        outcome->status = NODE_STOPPED;
    else if (!found.growing && !found.resting)
        outcome->status = NODE_INFEASIBLE;
    else {
        outcome->status = NODE_PROVED;
        outcome->certificate = json_pack("{s:s, s:O}", "verdict", found.growing ? "unstable" : "not-attractive",
                                         "witness", found.growing ? found.growing : found.resting);
    }
    json_decref(found.growing);
    json_decref(found.resting);
    PetscFunctionReturn(0);
}
