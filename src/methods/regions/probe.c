#include "methods/regions/probe.h"

static const double LENGTH = 0.3; /* weighs the steepness against the value */
static const double FIRST_STRIDE = 0.1, LONGER = 1.5, SHORTER = 0.85;
static const double INNERMOST = 1e-3;

enum { STEPS_PER_STATE = 12 };

/* Negative where the sample lies in the region, although the function does not fall there or it is out of bounds. */
static double clearance(const Trial *trial, const Sample *sample, int which)
{
    const double fall =
        sample->radius > 1 ? -INFINITY : sample->fall[which] / sample->radius - trial_least_steepness(trial);
    return sample->radius < INNERMOST ? INFINITY : fmax(sample->value[which] - 1, LENGTH * fall);
}

/* A random descent, whose stride adapts. The walker is the last sample. */
static void walk(Trial *trial, int which, int from)
{
    Samples *samples = &trial->samples;
    const int walker = samples->count;
    double stride = FIRST_STRIDE, least = clearance(trial, samples->items + from, which);
    for (int step = 0; step < STEPS_PER_STATE * samples->n; step++) {
        const int first = samples->count;
        samples_add_near(samples, from, stride);
        trial_evaluate(trial, which, first);
        const double before = least;
        for (const Sample *sample = samples->items + first; sample < samples->items + samples->count; sample++)
            if (clearance(trial, sample, which) < least) {
                least = clearance(trial, sample, which);
                samples->items[from = walker] = *sample;
            }
        samples->count = walker + (from == walker);
        stride *= least < before ? LONGER : SHORTER;
    }
}

/* Each walk starts from the worst of a batch of samples, so that the walks spread over the whole boundary. */
void region_probe(Trial *trial, int which, int walks)
{
    const int count = trial->samples.count, offset = (int)(random_uniform(&trial->samples.seed) * count);
    for (int k = 0; k < walks; k++) {
        int worst = offset;
        double least = INFINITY;
        for (int i = (int)((long)k * count / walks); i < (long)(k + 1) * count / walks; i++) {
            const double room = clearance(trial, trial->samples.items + (i + offset) % count, which);
            worst = room < least ? (i + offset) % count : worst;
            least = fmin(least, room);
        }
        walk(trial, which, worst);
    }
    trial_evaluate(trial, which == CURRENT ? PROPOSED : CURRENT, count);
}
