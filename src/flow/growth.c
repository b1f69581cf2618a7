#include "flow/growth.h"

#include <math.h>

#include "flow/blends.h"
#include "flow/survey.h"

typedef struct {
    slong mode_count;
    fmpq *weights;
    double *point;
    double growth;
} Fastest;

static void to_system_direction(double *point, const double *x, const Flow *flow)
{
    int greatest = flow->shifts[0];
    for (int i = 0; i < flow->n; i++)
        greatest = FLINT_MAX(greatest, flow->shifts[i]);
    for (int i = 0; i < flow->n; i++)
        point[i] = ldexp(x[i], flow->shifts[i] - greatest);
    vector_normalise(point, flow->n);
}

static double follow_blend(const System *blend, const fmpq *weights, bool proper, void *data)
{
    Fastest *fastest = data;
    Flow flow;
    flow_init(&flow, blend, blend->modes->low_degree);
    Survey survey;
    survey_init(&survey, &flow, proper ? SURVEY_BLEND_EFFORT : 1, NULL);
    /* Simpler weights come first, and keep their place unless the gain is clear. */
    if (survey_growth(&survey) > fmax(fastest->growth, proper ? 1.5 * fastest->growth : -INFINITY)) {
        fastest->growth = survey_growth(&survey);
        for (slong k = 0; k < fastest->mode_count; k++)
            fmpq_set(fastest->weights + k, weights + k);
        to_system_direction(fastest->point, survey.points, &flow);
    }
    const double rate = clamp_finite(scalbln(survey.rates[0], flow.time));
    survey_clear(&survey);
    flow_clear(&flow);
    return rate;
}

Trend growth_survey(fmpq *weights, double *point, const System *system)
{
    Fastest fastest = {.mode_count = system->mode_count, .growth = -INFINITY};
    fastest.weights = weights;
    fastest.point = point;
    blends_explore(system, follow_blend, &fastest);
    return survey_trend(fastest.growth);
}
