/* Each sample asks that V >= 1 or that V falls. That is not convex, but the half plane
 *
 *     cos(a) (V - 1) + sin(a) LENGTH fall >= 0,    0 <= a <= pi / 2,
 *
 * lies within it. Each problem takes for a the angle that leaves the current V most room, and lowers V on the samples
 * that simulation brings home. */
#include "methods/regions/growth.h"

#include <math.h>
#include <stdlib.h>

#include "methods/regions/fit.h"
#include "methods/regions/probe.h"
#include "parallel/clock.h"

static const double LENGTH = 0.2;
static const double HEADROOM = 0.01; /* by which V is to pass 1 */
static const double GRAM_FLOOR = 1e-3, GAP = 0.01;
static const double FLATNESS = 0.003;  /* the weight of V's mean over the ball, which keeps cliffs out of V */
static const double FORGETTING = 0.02; /* what a sample's slack gains with each problem in which it is not tight */
static const double NEARLY = 0.97;     /* of its level and of its region, a step may lose no more than the rest */
static const double ROOM = 1.4, BOX_ROOM = 1.3; /* the unit ball is so much wider than the region, or the box */
static const double CROWDED = 0.93;             /* a region that reaches this radius needs wider scales */
static const double LEAST_GROWTH = 0.003;

enum { SAMPLES_PER_STATE = 1500, SAMPLES_PER_TERM = 40, DENSE_ROWS_PER_TERM = 6, TARGETS = 500 };
enum { WALKS = 40, PATIENCE = 4, MOST_REPAIRS = 4, CLEAN_PROBES = 2 };

typedef struct {
    double of_value, of_fall, bound;
} HalfPlane;

static HalfPlane half_plane(const Trial *trial, const Sample *sample)
{
    const double above = sample->value[CURRENT] - 1;
    const double falls = sample->radius > 1
                             ? -INFINITY
                             : LENGTH * (sample->fall[CURRENT] - trial_least_steepness(trial) * sample->radius);
    /* Where the current V meets neither demand, it is held to the nearer. */
    const bool neither = above <= 0 && falls <= 0;
    double normal[2] = {neither ? above >= falls : fmax(above, 0), neither ? above < falls : fmax(falls, 0)};
    /* Near the equilibrium everything is small. */
    const double scale = 1 / (fmin(sample->radius, 1) * sqrt(vector_dot(normal, normal, 2)));
    const double of_value = scale * normal[0], of_fall = scale * normal[1] * LENGTH;
    return (HalfPlane){of_value, of_fall, of_value * (1 + HEADROOM) + of_fall * trial->steepness * sample->radius};
}

static double slack_of(const Trial *trial, const Sample *sample, int which)
{
    const HalfPlane plane = half_plane(trial, sample);
    return plane.of_value * sample->value[which] + plane.of_fall * sample->fall[which] - plane.bound;
}

static int compare_slacks(const void *left, const void *right)
{
    const Sample *a = *(Sample *const *)left, *b = *(Sample *const *)right;
    return a->slack != b->slack ? (a->slack > b->slack) - (a->slack < b->slack) : (a > b) - (a < b);
}

/* A new array of the samples, the tightest first. */
static Sample **rank_samples(const Trial *trial)
{
    const Samples *samples = &trial->samples;
    Sample **ranked = ZEROS(Sample *, samples->count);
    for (int i = 0; i < samples->count; i++) {
        ranked[i] = samples->items + i;
        ranked[i]->slack = fmin(ranked[i]->slack, slack_of(trial, ranked[i], CURRENT));
    }
    qsort(ranked, (size_t)samples->count, sizeof(Sample *), compare_slacks);
    return ranked;
}

static bool may_simulate(const Trial *trial)
{
    return (double)trial->samples.basin.steps < trial->most_steps && !group_must_stop(trial->group);
}

/* The gradient of the mean of a concave function of V, which is all but constant far outside the region. The current V
 * costs about 10. */
static void find_costs(double *costs, Trial *trial)
{
    const int count = trial->terms.count;
    const double *values, *slopes;
    double *mean = ZEROS(double, count), total = 0;
    int targets = 0;
    for (Sample *sample = trial->samples.items;
         sample < trial->samples.items + trial->samples.count && targets < TARGETS; sample++) {
        const double value = sample->value[CURRENT];
        if (sample->volume == 0 && !sample->simulated)
            continue;
        if (value > 1 && may_simulate(trial))
            samples_simulate(&trial->samples, sample);
        const double weight = sample->volume / PetscSqr(fmax(value, 1));
        region_terms_evaluate(&values, &slopes, &trial->terms, sample->z, sample->heading);
        vector_add(costs, weight, values, count);
        total += weight * value;
        targets++;
    }
    for (int i = 0; i < TARGETS && i < trial->samples.count; i++) {
        const Sample *sample = trial->samples.items + i;
        region_terms_evaluate(&values, &slopes, &trial->terms, sample->z, sample->heading);
        vector_add(mean, 1.0 / TARGETS, values, count);
    }
    for (int j = 0; j < count; j++)
        costs[j] = 10 * ((total > 0 ? costs[j] / total : 0) + FLATNESS * mean[j]);
    flint_free(mean);
}

static PetscErrorCode require(Fit *fit, double *row, const Trial *trial, const Sample *sample)
{
    const HalfPlane plane = half_plane(trial, sample);
    const double *values, *slopes;
    region_terms_evaluate(&values, &slopes, &trial->terms, sample->z, sample->heading);
    for (int j = 0; j < trial->terms.count; j++)
        row[j] = plane.of_value * values[j] - plane.of_fall * slopes[j];
    return fit_require(fit, row, plane.bound, 0);
}

/* The rows are the tightest samples, and an ever thinner choice of the others. */
static PetscErrorCode propose(Trial *trial, bool *found)
{
    const int count = trial->terms.count, dense = DENSE_ROWS_PER_TERM * count + 60;
    double *costs = ZEROS(double, count), margin;
    Sample **ranked = rank_samples(trial);
    Fit fit;

    PetscFunctionBeginUser;
    find_costs(costs, trial);
    PetscCall(fit_init(&fit, &trial->terms, costs, GRAM_FLOOR));
    for (int i = 0; i < trial->samples.count; i += 1 + i / dense)
        PetscCall(require(&fit, costs, trial, ranked[i]));
    PetscCall(fit_solve(&fit, GAP, trial->group, trial->coefficients[PROPOSED], &margin, trial->outcome));
    PetscCall(fit_clear(&fit));
    flint_free(ranked);
    flint_free(costs);
    *found = !isnan(margin);
    PetscFunctionReturn(0);
}

/* The problem saw only some of the samples, so V goes as far towards its solution as all of them allow. Where no step
 * is safe, it takes the one that leaves most. */
static double choose_step(const Trial *trial)
{
    static const double parts[] = {1, 0.7, 0.5, 0.35, 0.2, 0.1};
    const double before = trial_share(trial, 0, trial_level(trial, 0, 1));
    double best = 0, most = before;
    for (const double *part = parts; part < parts + PETSC_STATIC_ARRAY_LENGTH(parts); part++) {
        const double level = trial_level(trial, *part, 1), share = trial_share(trial, *part, level);
        if (level > NEARLY && share >= NEARLY * before)
            return *part;
        best = share > most ? *part : best;
        most = fmax(most, share);
    }
    return best;
}

static PetscErrorCode improve(Trial *trial, bool *found)
{
    PetscFunctionBeginUser;
    PetscCall(propose(trial, found));
    if (!*found)
        PetscFunctionReturn(0);
    trial_evaluate(trial, PROPOSED, 0);
    region_probe(trial, PROPOSED, WALKS);
    for (Sample *sample = trial->samples.items; sample < trial->samples.items + trial->samples.count; sample++)
        sample->slack = fmin(fmax(sample->slack, 0) + FORGETTING, slack_of(trial, sample, PROPOSED));
    const double part = choose_step(trial);
    /* A deep hole is left for the next problem to fill. */
    trial_adopt(trial, part, fmin(fmax(trial_level(trial, part, 1), 0.9), 2));
    PetscFunctionReturn(0);
}

/* The scales at which the region would have room. Returns the radius that it reaches in states that could have more. */
static double find_scales(double *scales, const Trial *trial)
{
    const Samples *samples = &trial->samples;
    const StateBox *box = samples->box;
    const int n = samples->n;
    double extents[REGION_MOST_STATES] = {0}, reach = 0, stretch = 0;
    for (const Sample *sample = samples->items; sample < samples->items + samples->count; sample++)
        for (int i = 0; i < n && sample->value[CURRENT] <= 1; i++)
            extents[i] = fmax(extents[i], fabs(sample->z[i]));
    for (int i = 0; i < n; i++)
        extents[i] = fmax(extents[i], 0.02);
    for (const Sample *sample = samples->items; sample < samples->items + samples->count; sample++) {
        double squares = 0;
        for (int i = 0; i < n && sample->value[CURRENT] <= 1; i++)
            squares += PetscSqr(sample->z[i] / extents[i]);
        stretch = fmax(stretch, sqrt(squares));
        reach = fmax(reach, squares > 0 ? sample->radius : 0);
    }
    bool wider = false;
    for (int i = 0; i < n; i++) {
        const double home = samples->basin.simulation.dynamics.equilibrium[i];
        const double most = box->count ? BOX_ROOM * sqrt(n) * box_reach(box, i, home) : INFINITY;
        scales[i] = fmin(ROOM * fmax(stretch, 1) * extents[i] * samples->scales[i], most);
        wider = wider || scales[i] > 1.1 * samples->scales[i];
    }
    return wider ? reach : 0;
}

static void shrink_to_samples(Trial *trial, double least)
{
    trial_adopt(trial, 0, fmax(fmin(trial_level(trial, 0, 1), 1), least));
}

static void resample(Trial *trial, const double *scales, int degree)
{
    Samples *samples = &trial->samples;
    trial_reframe(trial, scales, degree);
    const int count = SAMPLES_PER_STATE * samples->n + SAMPLES_PER_TERM * trial->terms.count;
    samples_fill_ball(samples, count);
    samples_fill_shell(samples, count / 10, 1e-3, 0.3);
    samples_fill_shell(samples, count / 10, 1, 1.05);
    samples_fill_shell(samples, count / 10, 1, 10);
    trial_evaluate(trial, CURRENT, 0);
    region_probe(trial, CURRENT, WALKS);
    shrink_to_samples(trial, degree == 2 ? 1e-3 : 0.9);
}

PetscErrorCode region_grow(Trial *trial, int degree, int problems, double deadline)
{
    double scales[REGION_MOST_STATES], best = 0;
    char news[48];
    bool found = true;

    PetscFunctionBeginUser;
    snprintf(news, sizeof news, "growing the region at degree %d", degree);
    group_tell(trial->group, news);
    if (trial->samples.count == 0)
        resample(trial, trial->terms.scales, trial->terms.degree);
    find_scales(scales, trial);
    resample(trial, scales, degree);
    for (int step = 1, stale = 0; found && step <= problems && stale < PATIENCE && clock_seconds() < deadline; step++) {
        if (find_scales(scales, trial) > CROWDED) {
            resample(trial, scales, degree);
            best = 0;
        }
        PetscCall(improve(trial, &found));
        const double share = trial_share(trial, 0, 1);
        stale = share > (1 + LEAST_GROWTH) * best ? 0 : stale + 1;
        best = stale ? best : share;
    }
    PetscFunctionReturn(0);
}

PetscErrorCode region_settle(Trial *trial)
{
    bool found = true;

    PetscFunctionBeginUser;
    for (int clean = 0, repairs = 0; clean < CLEAN_PROBES;) {
        region_probe(trial, CURRENT, 2 * WALKS);
        if (found && trial_level(trial, 0, 1) < NEARLY && repairs++ < MOST_REPAIRS) {
            PetscCall(improve(trial, &found));
            clean = 0;
        } else {
            shrink_to_samples(trial, 1e-3);
            clean++;
        }
    }
    PetscFunctionReturn(0);
}
