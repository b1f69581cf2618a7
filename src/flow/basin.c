#include "flow/basin.h"

#include <math.h>

#include "model/large.h"

enum { MOST_STEPS = 1500, ADVERSARY = -1 };
static const double TOLERANCE = 1e-5;
static const double HOME = 1e-3, LOST = 1e4; /* distances from the equilibrium, in sizes */
static const double AT_REST = 1e-12;         /* a speed, relative to that before the terms cancel */

bool basin_init(Basin *basin, const System *system, const double *sizes, Error *error)
{
    *basin = (Basin){0};
    if (!system_refuse_large(system, "simulating a basin", error) ||
        !simulation_init(&basin->simulation, system, TOLERANCE, error))
        return false;
    basin->sizes = ZEROS(double, 2 * system->n);
    vector_copy(basin->sizes, sizes, (int)system->n);
    return true;
}

void basin_clear(Basin *basin)
{
    simulation_clear(&basin->simulation);
    flint_free(basin->sizes);
}

/* Of a - b, in sizes. b may be NULL. */
static double scaled_norm(const Basin *basin, const double *a, const double *b)
{
    double squares = 0;
    for (int i = 0; i < basin->simulation.n; i++) {
        const double entry = (a[i] - (b ? b[i] : 0)) / basin->sizes[i];
        squares += entry * entry;
    }
    return sqrt(squares);
}

/* The mode whose direction makes the least angle with the way out. */
static slong worst_mode(Basin *basin)
{
    Simulation *simulation = &basin->simulation;
    Dynamics *dynamics = &simulation->dynamics;
    double *velocity = basin->sizes + simulation->n, best = -INFINITY;
    slong worst = 0;
    for (slong k = 0; k < simulation->system->mode_count; k++) {
        dynamics_switch(dynamics, k);
        dynamics_velocity(velocity, NULL, dynamics, simulation->x);
        double outward = 0;
        for (int i = 0; i < simulation->n; i++)
            outward += (simulation->x[i] - dynamics->equilibrium[i]) / basin->sizes[i] * velocity[i] / basin->sizes[i];
        outward /= scaled_norm(basin, velocity, NULL);
        if (outward > best) {
            best = outward;
            worst = k;
        }
    }
    return worst;
}

static bool comes_home(Basin *basin, const double *x, slong mode)
{
    Simulation *simulation = &basin->simulation;
    Dynamics *dynamics = &simulation->dynamics;
    dynamics_switch(dynamics, FLINT_MAX(mode, 0));
    simulation_start(simulation, x);
    for (int step = 0; step < MOST_STEPS; step++, basin->steps++) {
        const double distance = scaled_norm(basin, simulation->x, dynamics->equilibrium);
        if (distance < HOME || (basin->is_safe && basin->is_safe(simulation->x, basin->data)))
            return true;
        if (mode == ADVERSARY) {
            simulation_switch(simulation, worst_mode(basin));
            simulation->stride = INFINITY;
        }
        if (distance > LOST || vector_largest(simulation->velocity, simulation->n) <=
                                   AT_REST * dynamics_gross_speed(dynamics, simulation->x))
            return false;
        /* A step along a straight line has no error, and so no bound of its own. */
        const double reach = (mode == ADVERSARY ? 0.2 : 2) * distance / scaled_norm(basin, simulation->velocity, NULL);
        if (simulation_step(simulation, simulation->time + reach) >= SIMULATION_ESCAPED)
            return false;
    }
    return false;
}

bool basin_contains(Basin *basin, const double *x)
{
    const slong modes = basin->simulation.system->mode_count;
    for (slong k = 0; k < modes; k++)
        if (!comes_home(basin, x, k))
            return false;
    return modes == 1 || comes_home(basin, x, ADVERSARY);
}
