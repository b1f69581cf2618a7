#include "methods/regions/samples.h"

#include <math.h>

#include "methods/regions/mirror.h"

static const double ON_WALLS = 0.15; /* of the points beyond a wall, the part that is also put on it */
static const double BESIDE_WALL = 1e-6;

bool samples_init(Samples *samples, const System *system, const StateBox *box, Error *error)
{
    *samples = (Samples){.box = box, .n = (int)system->n, .seed = 1};
    for (int i = 0; i < samples->n; i++)
        samples->scales[i] = 1;
    return basin_init(&samples->basin, system, samples->scales, error);
}

void samples_clear(Samples *samples)
{
    basin_clear(&samples->basin);
    flint_free(samples->items);
}

void samples_reset(Samples *samples, const double *scales)
{
    samples->count = 0;
    vector_copy(samples->scales, scales, samples->n);
    vector_copy(samples->basin.sizes, scales, samples->n);
}

static void state_of(double *x, const Samples *samples, const double *z)
{
    for (int i = 0; i < samples->n; i++)
        x[i] = samples->basin.simulation.dynamics.equilibrium[i] + samples->scales[i] * z[i];
}

/* One sample for each mode, of which the first has the volume. */
static void add_state(Samples *samples, const double *x, bool has_volume)
{
    Dynamics *dynamics = &samples->basin.simulation.dynamics;
    const int n = samples->n;
    Sample sample = {.slack = INFINITY};
    for (int i = 0; i < n; i++)
        sample.z[i] = (x[i] - dynamics->equilibrium[i]) / samples->scales[i];
    sample.radius = vector_norm(sample.z, n);
    if (has_volume && sample.radius < 1 && box_contains_state(samples->box, x, n))
        sample.volume = pow(sample.radius, n - 2);
    for (slong mode = 0; mode < dynamics->system->mode_count; mode++) {
        dynamics_switch(dynamics, mode);
        const bool moves = dynamics_velocity(sample.heading, NULL, dynamics, x);
        for (int i = 0; i < n; i++)
            sample.heading[i] /= samples->scales[i];
        if (!moves || !isfinite(vector_normalise(sample.heading, n)))
            vector_zero(sample.heading, n);
        if (samples->count == samples->capacity) {
            samples->capacity = 2 * samples->capacity + 1024;
            samples->items = flint_realloc(samples->items, (size_t)samples->capacity * sizeof(Sample));
        }
        samples->items[samples->count++] = sample;
        sample.volume = 0;
    }
}

/* Whether a wall has moved the point to the equilibrium, but for rounding. */
static bool has_collapsed(const Samples *samples, const double *x, double radius)
{
    for (int i = 0; i < samples->n; i++)
        if (fabs(x[i] - samples->basin.simulation.dynamics.equilibrium[i]) > 1e-3 * radius * samples->scales[i])
            return false;
    return true;
}

/* A point beyond a wall is mirrored in it. On the wall the flow slides, and just beside it it does not. */
static void add_point(Samples *samples, const double *z, bool has_volume, double on_walls)
{
    Dynamics *dynamics = &samples->basin.simulation.dynamics;
    const int n = samples->n;
    const double radius = vector_norm(z, n);
    double x[REGION_MOST_STATES], foot[REGION_MOST_STATES];
    state_of(x, samples, z);
    if (dynamics_contains(dynamics, x)) {
        add_state(samples, x, has_volume);
        return;
    }
    mirror_inwards(x, foot, dynamics);
    if (!has_collapsed(samples, x, radius))
        add_state(samples, x, has_volume);
    if (random_uniform(&samples->seed) >= on_walls || has_collapsed(samples, foot, radius))
        return;
    add_state(samples, foot, false);
    for (int i = 0; i < n; i++)
        x[i] = foot[i] + BESIDE_WALL * (x[i] - foot[i]);
    add_state(samples, x, false);
}

static void add_at_radius(Samples *samples, double radius, bool has_volume)
{
    double z[REGION_MOST_STATES];
    random_direction(z, samples->n, &samples->seed);
    for (int i = 0; i < samples->n; i++)
        z[i] *= radius;
    add_point(samples, z, has_volume, ON_WALLS);
}

/* As dense along the radius as in the plane, for in many states an even spread would leave the middle empty. */
void samples_fill_ball(Samples *samples, int count)
{
    for (int i = 0; i < count; i++)
        add_at_radius(samples, sqrt(random_uniform(&samples->seed)), true);
}

void samples_fill_shell(Samples *samples, int count, double inner, double outer)
{
    for (int i = 0; i < count; i++)
        add_at_radius(samples, inner * pow(outer / inner, random_uniform(&samples->seed)), false);
}

void samples_add_near(Samples *samples, int index, double distance)
{
    const Sample *sample = samples->items + index;
    double z[REGION_MOST_STATES];
    random_direction(z, samples->n, &samples->seed);
    for (int i = 0; i < samples->n; i++)
        z[i] = sample->z[i] + distance * sample->radius * z[i];
    add_point(samples, z, false, 1);
}

void samples_simulate(Samples *samples, Sample *sample)
{
    double x[REGION_MOST_STATES];
    state_of(x, samples, sample->z);
    if (!sample->simulated && !basin_contains(&samples->basin, x))
        sample->volume = 0;
    sample->simulated = true;
}
