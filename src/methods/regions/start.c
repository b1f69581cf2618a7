#include "methods/regions/start.h"

#include <math.h>

#include "methods/regions/fit.h"

enum { MOST_BALANCINGS = 5, ROWS_PER_TERM = 40, SAMPLES_FOR_LEVEL = 4000 };

/* The first suits a linear part. The second is for one that is degenerate, and the third for very small units. */
static const double FIRST_RADII[] = {1e-4, 0.1, 1e-9};
static const double FARTHEST = 1e12; /* times the first radius; without a box, a region ends there */
static const double LEAST_MARGIN = 1e-7, GRAM_FLOOR = 1e-7;
static const double STEEPNESS_PER_MARGIN = 0.15, GREATEST_STEEPNESS = 0.06;

/* Maximises t such that V falls by t times the radius in the unit ball, while its mean there is at most 1. */
static PetscErrorCode fit_in_ball(Trial *trial, double *margin)
{
    const int count = trial->terms.count;
    const Samples *samples = &trial->samples;
    const double *values, *slopes;
    double *mean = ZEROS(double, 2 * count), *row = mean + count;
    Fit fit;

    PetscFunctionBeginUser;
    samples_fill_shell(&trial->samples, 100 + ROWS_PER_TERM * count, 0.3, 1);
    PetscCall(fit_init(&fit, &trial->terms, mean, GRAM_FLOOR));
    for (const Sample *sample = samples->items; sample < samples->items + samples->count; sample++) {
        region_terms_evaluate(&values, &slopes, &trial->terms, sample->z, sample->heading);
        vector_add(mean, -1.0 / samples->count, values, count);
        for (int j = 0; j < count; j++)
            row[j] = -slopes[j];
        PetscCall(fit_require(&fit, row, 0, sample->radius));
    }
    PetscCall(fit_require(&fit, mean, -0.4, 0));
    PetscCall(fit_solve(&fit, 0.05, trial->group, trial->coefficients[CURRENT], margin, trial->outcome));
    PetscCall(fit_clear(&fit));
    flint_free(mean);
    PetscFunctionReturn(0);
}

/* Shrinks the scales of the states in which V is steepest. Returns whether they were in balance before. */
static bool balance_scales(double *scales, const Trial *trial)
{
    const int n = trial->terms.n;
    const double *values, *slopes;
    double heights[REGION_MOST_STATES], least = INFINITY;
    for (int i = 0; i < n; i++) {
        double z[REGION_MOST_STATES] = {0};
        z[i] = 1;
        region_terms_evaluate(&values, &slopes, &trial->terms, z, z);
        const int first = trial->terms.pushing;
        heights[i] = vector_dot(values + first, trial->coefficients[CURRENT] + first, trial->terms.count - first);
        least = fmin(least, heights[i] = fmax(heights[i], GRAM_FLOOR));
    }
    for (int i = 0; i < n; i++)
        scales[i] *= sqrt(least / heights[i]);
    return vector_largest(heights, n) < 10 * least;
}

static PetscErrorCode fit_near(Trial *trial, double radius, double *margin)
{
    const StateBox *box = &trial->group->terms.box;
    double scales[REGION_MOST_STATES] = {0};
    bool balanced = false;

    PetscFunctionBeginUser;
    for (int i = 0; i < trial->terms.n; i++)
        scales[i] =
            radius * (box->count ? box_reach(box, i, trial->samples.basin.simulation.dynamics.equilibrium[i]) : 1);
    for (int round = 0; round < MOST_BALANCINGS && !balanced; round++) {
        trial_reframe(trial, scales, 2);
        PetscCall(fit_in_ball(trial, margin));
        balanced = !(*margin > LEAST_MARGIN) || balance_scales(scales, trial);
    }
    PetscFunctionReturn(0);
}

/* Widens the scales to where V first ceases to fall. */
static void widen(Trial *trial)
{
    double scales[REGION_MOST_STATES], radius = 1;
    samples_fill_shell(&trial->samples, SAMPLES_FOR_LEVEL, 1, FARTHEST);
    trial_evaluate(trial, CURRENT, 0);
    const double level = trial_level(trial, 0, FARTHEST / 1e4);
    trial_adopt(trial, 0, level);
    for (const Sample *sample = trial->samples.items; sample < trial->samples.items + trial->samples.count; sample++)
        radius = sample->value[CURRENT] <= 1 ? fmax(radius, sample->radius) : radius;
    for (int i = 0; i < trial->terms.n; i++)
        scales[i] = radius * trial->terms.scales[i];
    trial_reframe(trial, scales, 2);
}

PetscErrorCode region_start(Trial *trial, bool *found)
{
    double margin = NAN;

    PetscFunctionBeginUser;
    *found = false;
    for (size_t i = 0; i < sizeof FIRST_RADII / sizeof *FIRST_RADII && !*found && !group_must_stop(trial->group); i++) {
        PetscCall(fit_near(trial, FIRST_RADII[i], &margin));
        *found = margin > LEAST_MARGIN;
    }
    trial->steepness = fmin(STEEPNESS_PER_MARGIN * margin, GREATEST_STEEPNESS);
    if (*found)
        widen(trial);
    PetscFunctionReturn(0);
}
