#include "flow/survey.h"

#include <math.h>

const double SURVEY_BLEND_EFFORT = 0.1;

static const double SHORT_STEP = 0.7, LONG_STEP = 0.25; /* in time scales */
static const double CLEAR_GROWTH = 1e-4;
static const double WORK_LIMIT = 6e7;
enum { SHORT_STEPS = 60, LONG_STEPS = 1200, FINEST = 16 };

/* One run is not interrupted, so it is kept short on a very large field. */
static int affordable_steps(const Flow *flow, double wanted)
{
    return (int)fmin(wanted, fmax(SHORT_STEPS, WORK_LIMIT / flow_cost(flow)));
}

static void move_entry(Survey *survey, int to, int from, int n)
{
    survey->rates[to] = survey->rates[from];
    vector_copy(survey->points + (size_t)to * n, survey->points + (size_t)from * n, n);
}

static void keep(Survey *survey, const double *x, double rate, int n)
{
    for (int i = 0; i < survey->count; i++)
        if (vector_dot(x, survey->points + (size_t)i * n, n) > 0.995)
            return;
    int place = survey->count;
    survey->count += survey->count < SURVEY_KEPT;
    for (; place > 0 && survey->rates[place - 1] < rate; place--)
        if (place < SURVEY_KEPT)
            move_entry(survey, place, place - 1, n);
    if (place < SURVEY_KEPT) {
        survey->rates[place] = rate;
        vector_copy(survey->points + (size_t)place * n, x, n);
    }
}

/* A short run mistakes a transient, or the rising part of a turn, for growth. So those kept run on and compete again.
 */
static void run_on(Survey *survey, Flow *flow, int steps, const Group *group)
{
    const int n = flow->n, count = survey->count;
    double *points = survey->points;
    survey->points = ZEROS(double, SURVEY_KEPT *n);
    survey->count = 0;
    for (double *x = points; x < points + (size_t)count * n && (x == points || !group_must_stop(group)); x += n)
        keep(survey, x, flow_follow(flow, x, steps, SHORT_STEP, &survey->speed), n);
    flint_free(points);
}

/* Each collision with a wall costs an error of the order of the step squared. While that could change the sign of the
 * growth, the step is refined, unless the point has settled on a ray and collides no more. */
static void measure(Survey *survey, Flow *flow, double effort, const Group *group)
{
    double *before = ZEROS(double, flow->n);
    for (int refinement = 1; refinement <= FINEST && !group_must_stop(group); refinement *= 4) {
        const double fraction = LONG_STEP / refinement;
        const int steps = affordable_steps(flow, LONG_STEPS * fmax(effort, 0.2) * refinement);
        vector_copy(before, survey->points, flow->n);
        survey->rates[0] = flow_follow(flow, survey->points, steps, fraction, &survey->speed);
        const double growth = survey_growth(survey);
        if (fabs(growth) > fraction * fraction / 4 || (effort < 1 && growth < 0) ||
            vector_distance(before, survey->points, flow->n) < 1e-4)
            break;
    }
    flint_free(before);
}

void survey_init(Survey *survey, Flow *flow, double effort, const Group *group)
{
    const int n = flow->n, steps = affordable_steps(flow, SHORT_STEPS + n);
    *survey = (Survey){.points = ZEROS(double, SURVEY_KEPT *n)};
    const double affordable = WORK_LIMIT / (2 * steps * flow_cost(flow));
    const int starts = (int)fmax(3, effort * fmin(6 + 5 * n, fmax(affordable, 12)));
    const int first = starts < 2 * n ? n - starts / 3 : 0;
    double *x = ZEROS(double, n);
    for (int index = 0; index < starts && (index == 0 || !group_must_stop(group)); index++) {
        flow_start(x, flow, FLINT_MAX(first, 0) + index);
        keep(survey, x, flow_follow(flow, x, steps, SHORT_STEP, &survey->speed), n);
    }
    flint_free(x);
    if (effort >= 1 && !group_must_stop(group))
        run_on(survey, flow, affordable_steps(flow, 4 * steps), group);
    measure(survey, flow, effort, group);
}

void survey_clear(Survey *survey)
{
    flint_free(survey->points);
}

double survey_growth(const Survey *survey)
{
    return survey->rates[0] / survey->speed;
}

Trend survey_trend(double growth)
{
    if (growth > CLEAR_GROWTH)
        return TREND_GROWS;
    return growth < -CLEAR_GROWTH ? TREND_DECAYS : TREND_UNCLEAR;
}
