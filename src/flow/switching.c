#include "flow/switching.h"

#include <math.h>

enum { WIDTH = 4, HORIZON = 24 };

static const double STEP = 0.3; /* in time scales */

/* A path is held as its end, of unit length, and then the logarithm of its growth. */
typedef struct {
    int count;
    double *paths;
} Beam;

bool switching_init(Switching *switching, const System *system, const slong *units, const slong *paces, slong stride,
                    Error *error)
{
    if (!dynamics_init(&switching->dynamics, system, error))
        return false;
    switching->units = units;
    switching->steps = ZEROS(double, system->mode_count);
    switching->paths = ZEROS(double, 2 * WIDTH * (system->n + 1));
    for (slong mode = 0; mode < system->mode_count; mode++)
        switching->steps[mode] = scalbln(STEP / sqrt((double)system->n), -paces[mode * stride]);
    return true;
}

void switching_clear(Switching *switching)
{
    dynamics_clear(&switching->dynamics);
    flint_free(switching->steps);
    flint_free(switching->paths);
}

/* Returns the logarithm of the length that it had. */
static double normalise(double *z, const Switching *switching)
{
    double square = 0;
    for (int i = 0; i < switching->dynamics.n; i++)
        square += pow(scalbln(z[i], -switching->units[i]), 2);
    for (int i = 0; i < switching->dynamics.n; i++)
        z[i] /= sqrt(square);
    return log(square) / 2;
}

/* The midpoint rule, with each stage pushed back inside. */
static void advance(double *next, Switching *switching, const double *path, int mode)
{
    Dynamics *dynamics = &switching->dynamics;
    const int n = dynamics->n;
    double velocity[n];
    dynamics_switch(dynamics, mode);
    vector_zero(velocity, n);
    for (int stage = 0; stage <= 2; stage++) {
        for (int i = 0; i < n; i++)
            next[i] = dynamics->equilibrium[i] + path[i] + stage * switching->steps[mode] / 2 * velocity[i];
        if (stage > 0)
            dynamics_project(dynamics, next);
        if (stage < 2)
            dynamics_velocity(velocity, NULL, dynamics, next);
    }
    vector_add(next, -1, dynamics->equilibrium, n);
    next[n] = path[n] + normalise(next, switching);
}

/* Keeps the paths in falling order of growth. */
static void keep(Beam *beam, const double *path, int n)
{
    if (!isfinite(path[n]) || (beam->count == WIDTH && path[n] <= beam->paths[WIDTH * (n + 1) - 1]))
        return;
    beam->count += beam->count < WIDTH;
    double *place = beam->paths + (slong)(beam->count - 1) * (n + 1);
    for (; place > beam->paths && place[-1] < path[n]; place -= n + 1)
        vector_copy(place, place - n - 1, n + 1);
    vector_copy(place, path, n + 1);
}

double switching_follow(Switching *switching, double *z, int steps, int first_mode)
{
    const int n = switching->dynamics.n;
    Beam beam = {1, switching->paths}, next = {0, switching->paths + (slong)WIDTH * (n + 1)};
    double path[n + 1];
    vector_copy(beam.paths, z, n);
    normalise(beam.paths, switching);
    beam.paths[n] = 0;
    for (int step = 0; step < steps; step++) {
        for (slong p = 0; p < beam.count; p++)
            for (int mode = 0; mode < switching->dynamics.system->mode_count; mode++)
                if (step > 0 || first_mode < 0 || mode == first_mode) {
                    advance(path, switching, beam.paths + p * (n + 1), mode);
                    keep(&next, path, n);
                }
        const Beam spent = {0, beam.paths};
        beam = next;
        next = spent;
    }
    vector_copy(z, beam.paths, n);
    return beam.count > 0 ? beam.paths[n] : -INFINITY;
}

int switching_choose(Switching *switching, const double *z)
{
    const slong count = switching->dynamics.system->mode_count;
    double end[switching->dynamics.n], most = -INFINITY;
    int best = 0;
    for (int mode = 0; count > 1 && mode < count; mode++) {
        vector_copy(end, z, switching->dynamics.n);
        const double growth = switching_follow(switching, end, HORIZON, mode);
        best = growth > most ? mode : best;
        most = fmax(most, growth);
    }
    return best;
}
