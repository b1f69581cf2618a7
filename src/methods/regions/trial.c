#include "methods/regions/trial.h"

#include <math.h>

/* The problems ask for the whole steepness, so that there is room between their samples. */
static const double ENOUGH_STEEPNESS = 0.25;

/* Whether the state lies well within the current region. */
static bool is_covered(const double *x, void *data)
{
    const Trial *trial = data;
    const double *values, *slopes;
    double z[REGION_MOST_STATES];
    for (int i = 0; i < trial->terms.n; i++)
        z[i] = (x[i] - trial->samples.basin.simulation.dynamics.equilibrium[i]) / trial->terms.scales[i];
    region_terms_evaluate(&values, &slopes, &trial->terms, z, z);
    return vector_dot(values, trial->coefficients[CURRENT], trial->terms.count) < 1;
}

bool trial_init(Trial *trial, const Group *group, Outcome *outcome, Error *error)
{
    *trial = (Trial){.group = group, .outcome = outcome};
    if (!samples_init(&trial->samples, group->system, &group->terms.box, error))
        return false;
    trial->samples.basin.is_safe = is_covered;
    trial->samples.basin.data = trial;
    region_terms_init(&trial->terms, group->system, 2, trial->samples.scales);
    for (int which = CURRENT; which <= PROPOSED; which++)
        trial->coefficients[which] = ZEROS(double, trial->terms.count);
    return true;
}

void trial_clear(Trial *trial)
{
    samples_clear(&trial->samples);
    region_terms_clear(&trial->terms);
    flint_free(trial->coefficients[CURRENT]);
    flint_free(trial->coefficients[PROPOSED]);
}

void trial_reframe(Trial *trial, const double *scales, int degree)
{
    RegionTerms old = trial->terms;
    samples_reset(&trial->samples, scales);
    region_terms_init(&trial->terms, old.system, degree, trial->samples.scales);
    for (int which = CURRENT; which <= PROPOSED; which++) {
        double *coefficients = ZEROS(double, trial->terms.count);
        for (int j = 0; j < old.count; j++)
            coefficients[j] = trial->coefficients[which][j] / old.units[j] * trial->terms.units[j];
        flint_free(trial->coefficients[which]);
        trial->coefficients[which] = coefficients;
    }
    region_terms_clear(&old);
}

void trial_evaluate(Trial *trial, int which, int first)
{
    const double *values, *slopes;
    for (Sample *sample = trial->samples.items + first; sample < trial->samples.items + trial->samples.count;
         sample++) {
        region_terms_evaluate(&values, &slopes, &trial->terms, sample->z, sample->heading);
        sample->value[which] = vector_dot(values, trial->coefficients[which], trial->terms.count);
        sample->fall[which] = -vector_dot(slopes, trial->coefficients[which], trial->terms.count);
    }
}

double trial_least_steepness(const Trial *trial)
{
    return ENOUGH_STEEPNESS * trial->steepness;
}

static double between(const double pair[2], double part)
{
    return (1 - part) * pair[CURRENT] + part * pair[PROPOSED];
}

double trial_level(const Trial *trial, double part, double radius)
{
    double level = INFINITY;
    for (const Sample *sample = trial->samples.items; sample < trial->samples.items + trial->samples.count; sample++)
        if (sample->radius > radius || between(sample->fall, part) <= trial_least_steepness(trial) * sample->radius)
            level = fmin(level, between(sample->value, part));
    return level;
}

double trial_share(const Trial *trial, double part, double level)
{
    double covered = 0, all = 0;
    for (const Sample *sample = trial->samples.items; sample < trial->samples.items + trial->samples.count; sample++) {
        all += sample->volume;
        covered += between(sample->value, part) <= level ? sample->volume : 0;
    }
    return all > 0 ? covered / all : 0;
}

void trial_adopt(Trial *trial, double part, double level)
{
    double *current = trial->coefficients[CURRENT];
    for (int j = 0; j < trial->terms.count; j++)
        current[j] = ((1 - part) * current[j] + part * trial->coefficients[PROPOSED][j]) / level;
    for (Sample *sample = trial->samples.items; sample < trial->samples.items + trial->samples.count; sample++) {
        sample->value[CURRENT] = between(sample->value, part) / level;
        sample->fall[CURRENT] = between(sample->fall, part) / level;
    }
}
