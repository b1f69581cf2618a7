#include "methods/maps/prospect.h"

#include "conditions/shift.h"
#include "conditions/zones.h"
#include "flow/balance.h"
#include "flow/blends.h"
#include "flow/switching.h"
#include "methods/rays/scan.h"

enum { SETTLING_STEPS = 60, MEASURED_STEPS = 300 };

/* Of the logarithm of the length, over the measured steps. */
static const double CLEAR_CHANGE = 0.7;

typedef struct {
    const Group *group;
    slong mode_count;
    fmpq *weights;
    Prospect best;
} Lookout;

/* A growing ray settles the trend, and is found sooner than a simulation ends. */
static Prospect look_at_flow(Flow *flow, double effort, const Group *group)
{
    RayGuesses rays;
    ray_guesses_init(&rays, flow, group);
    ray_guesses_find(&rays, &(Survey){0}, effort);
    Prospect prospect = {.trend = TREND_GROWS, .growth = rays.count ? rays.guesses[0].rate : -INFINITY, .speed = 1};
    if (prospect.growth <= RAY_AT_REST) {
        Survey survey;
        survey_init(&survey, flow, effort, group);
        prospect.trend = survey_trend(survey_growth(&survey));
        prospect.rests = rays.count > 0 && prospect.trend != TREND_GROWS;
        prospect.growth = fmax(prospect.growth, survey.rates[0]);
        prospect.trend = prospect.rests ? TREND_UNCLEAR : prospect.trend;
        survey_clear(&survey);
    }
    prospect.growth = clamp_finite(scalbln(prospect.growth, flow->time));
    prospect.speed = clamp_finite(scalbln(1, flow->time));
    ray_guesses_clear(&rays);
    return prospect;
}

static double look_at_blend(const System *blend, const fmpq *weights, bool proper, void *data)
{
    Lookout *lookout = data;
    Flow flow;
    flow_init(&flow, blend, blend->modes->low_degree);
    const Prospect prospect = look_at_flow(&flow, proper ? SURVEY_BLEND_EFFORT : 1, lookout->group);
    flow_clear(&flow);
    if (prospect.growth > lookout->best.growth) {
        lookout->best = prospect;
        for (slong k = 0; lookout->weights && k < lookout->mode_count; k++)
            fmpq_set(lookout->weights + k, weights + k);
    }
    return group_must_stop(lookout->group) ? INFINITY : prospect.growth;
}

Prospect prospect_of(fmpq *weights, const System *system, const Group *group)
{
    Lookout lookout = {group, system->mode_count, weights, {.trend = TREND_UNCLEAR, .growth = -INFINITY, .speed = 1}};
    blends_explore(system, look_at_blend, &lookout);
    return lookout.best;
}

static double fastest_growth(Switching *switching, const slong *units)
{
    const int n = switching->dynamics.n;
    double *z = ZEROS(double, n), most = -INFINITY;
    uint64_t seed = 1;
    for (int start = 0; start < 2 + n && most < CLEAR_CHANGE; start++) {
        random_direction(z, n, &seed);
        for (int i = 0; i < n; i++)
            z[i] = scalbln(start % 2 ? z[i] : fabs(z[i]), units[i]);
        switching_follow(switching, z, SETTLING_STEPS, -1);
        most = fmax(most, switching_follow(switching, z, MEASURED_STEPS, -1));
    }
    flint_free(z);
    return most;
}

Trend prospect_of_switching(const System *system)
{
    Zones zones;
    Frame frame;
    Switching switching;
    Error error;
    if (!zones_apply(system) || !zones_init(&zones, system, &error))
        return TREND_UNCLEAR;
    balance_frame(&frame, zones.cone);
    double growth = 0;
    if (switching_init(&switching, zones.contacts > 0 ? system : zones.cone, frame.units, frame.paces, zones.count,
                       &error)) {
        growth = fastest_growth(&switching, frame.units);
        switching_clear(&switching);
    }
    frame_clear(&frame);
    zones_clear(&zones);
    return growth > CLEAR_CHANGE ? TREND_GROWS : growth < -CLEAR_CHANGE ? TREND_DECAYS : TREND_UNCLEAR;
}

/* Only rays that grow are listed, and a simulation is the most careful where the growth is near 0. So it looks again
 * with the growth shifted to just above 0. */
Prospect prospect_of_rate(const System *system, const Group *group)
{
    static const double margins[] = {1.0 / 16, 1.0 / 1024};
    Prospect prospect = prospect_of(NULL, system, group);
    fmpq_t shift;
    fmpq_init(shift);
    for (size_t i = 0; i < sizeof margins / sizeof *margins; i++) {
        const double s = margins[i] * prospect.speed - prospect.growth;
        exact_set(shift, s, 0);
        System *shifted = shift_fields(system, shift);
        prospect.growth = clamp_finite(prospect_of(NULL, shifted, group).growth - s);
        system_destroy(shifted);
    }
    fmpq_clear(shift);
    return prospect;
}
