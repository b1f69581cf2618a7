#include "methods/outlook.h"

#include <math.h>

#include "flow/simulation.h"
#include "parallel/phases.h"

enum { DIRECTIONS = 10, MOST_STEPS = 300 };

/* A wrong finding would cost a global proof, so only plain cases count. Distances are relative to that of the start. */
static const double RADII[] = {2, 8, 0.4, 60, 2000};
static const double FARTHEST_REST = 100; /* beyond it a slow manifold passes for an equilibrium */
static const double HOME = 0.02, DIVERGED = 1e9, BLOWN_UP = 1e3;
static const double AT_REST = 1e-11; /* a speed, relative to that before the terms cancel */
static const double TOLERANCE = 1e-4;
static const double WORK = 3e5; /* steps times the square of the number of states */

typedef enum { FATE_UNCLEAR, FATE_DIVERGES, FATE_RESTS } Fate;

static Fate follow(Simulation *simulation, bool may_rest, double *work)
{
    const int n = simulation->n;
    const double *home = simulation->dynamics.equilibrium;
    const double start = vector_distance(simulation->x, home, n);
    for (int step = 0; step < MOST_STEPS && start > 0; step++) {
        *work += n * n;
        const double distance = vector_distance(simulation->x, home, n), speed = vector_norm(simulation->velocity, n);
        if (distance < HOME * fmin(start, 1) || simulation->stranded)
            break;
        if (distance > DIVERGED * fmax(start, 1))
            return FATE_DIVERGES;
        const bool far = distance > BLOWN_UP * fmax(start, 1);
        if (speed <= AT_REST * dynamics_gross_speed(&simulation->dynamics, simulation->x))
            return !may_rest ? FATE_UNCLEAR : far ? FATE_DIVERGES : FATE_RESTS;
        if (simulation_step(simulation, simulation->time + 2 * distance / speed) >= SIMULATION_ESCAPED)
            return far && !simulation->stranded ? FATE_DIVERGES : FATE_UNCLEAR;
    }
    return FATE_UNCLEAR;
}

static Fate explore(Simulation *simulation, const Group *group)
{
    const int n = simulation->n, radii = sizeof RADII / sizeof *RADII;
    const double *home = simulation->dynamics.equilibrium;
    double x[n], work = 0;
    uint64_t seed = 1;
    Fate fate = FATE_UNCLEAR;
    for (int i = 0; i < DIRECTIONS * radii && fate == FATE_UNCLEAR && work < WORK && !group_must_stop(group); i++) {
        const double radius = RADII[i % radii];
        random_direction(x, n, &seed);
        for (int j = 0; j < n; j++)
            x[j] = home[j] + radius * fmax(1, fabs(home[j])) * x[j];
        simulation_switch(simulation, i / radii % group->system->mode_count);
        simulation_start(simulation, x);
        /* A start that a wall has moved onto the equilibrium says nothing. */
        if (vector_distance(simulation->x, home, n) > HOME * radius)
            fate = follow(simulation, radius < FARTHEST_REST, &work);
    }
    return fate;
}

static PetscErrorCode run_survey(const Node *node, const Group *group, Outcome *outcome)
{
    Simulation simulation;
    Error error;
    Fate fate = FATE_UNCLEAR;

    PetscFunctionBeginUser;
    (void)node;
    PetscCall(phase_begin(PHASE_RAYS));
    if (simulation_init(&simulation, group->system, TOLERANCE, &error)) {
        fate = explore(&simulation, group);
        simulation_clear(&simulation);
    }
    PetscCall(phase_end(PHASE_RAYS));
    outcome->status = fate != FATE_UNCLEAR ? NODE_RULED_OUT : group_must_stop(group) ? NODE_STOPPED : NODE_INFEASIBLE;
    if (fate != FATE_UNCLEAR)
        snprintf(outcome->note, sizeof outcome->note, "a simulated trajectory %s",
                 fate == FATE_DIVERGES ? "diverges" : "comes to rest elsewhere");
    PetscFunctionReturn(0);
}

static Estimate estimate_survey(const Node *node, const System *system, int group_size)
{
    (void)node, (void)group_size;
    return (Estimate){0.02, 4e6 + 100 * (double)(system->n * (system->n + system->m))};
}

const MethodRow survey_row = {.family = FAMILY_RAYS, .estimate = estimate_survey, .run = run_survey, .alone = true};
