/* While the same walls hold the state and the same contacts are closed, it obeys a smooth equation on a face. That is
 * integrated by extrapolating the linearly implicit Euler method, which copes with stiff systems too. A step in which a
 * gap or a force turns negative is cut back to that moment, and the complementarity problem then chooses anew. */
#include "flow/simulation.h"

#include <float.h>
#include <math.h>

enum { ORDER = 7, MAX_CUTS = 100, LEEWAY = 10 };

/* The vectors in the scratch space. The extrapolation table comes last. */
enum { SLOPE, END, TRIAL, TABLE };

static const double CROSSING = 1e-14; /* a relative gap or force that rounding explains */
static const double MOST_SLACK = 1e-6;
/* The tolerance where contacts yield: a finer one would chase their rounding, and a coarser one miss their force. */
static const double YIELDING = 1e-8;
static const double STIFF = 2.5; /* the step times the norm of the Jacobian */
static const double SMALLEST_STATE = 1e-290, LARGEST_STATE = 1e290;

static double *scratch(const Simulation *simulation, int which)
{
    return simulation->scratch + (size_t)which * simulation->n;
}

/* How far past its threshold the search for an event may end. */
static double event_precision(const Simulation *simulation)
{
    return fmax(CROSSING, 1e-3 * simulation->tolerance);
}

/* The Jacobian of the motion on the face. */
static void linearise(Simulation *simulation)
{
    const int n = simulation->n;
    dynamics_jacobian(simulation->jacobian, simulation->factors, &simulation->dynamics, simulation->x);
    for (int j = 0; j < n; j++)
        walls_react(&simulation->dynamics.walls, simulation->jacobian + (size_t)j * n);
    simulation->quickness = vector_norm(simulation->jacobian, n * n);
}

static void record_forces(Simulation *simulation)
{
    dynamics_field(simulation->velocity, &simulation->dynamics, simulation->x);
    walls_react(&simulation->dynamics.walls, simulation->velocity);
    dynamics_multipliers(simulation->multipliers, &simulation->dynamics);
}

/* Puts the state in the state space, and lets the complementarity problem choose the contacts and the walls. */
static void choose_piece(Simulation *simulation)
{
    Dynamics *dynamics = &simulation->dynamics;
    if (simulation->sweep) {
        sweep_velocity(simulation->velocity, simulation->multipliers, simulation->sweep, simulation->x,
                       dynamics->weights);
        return;
    }
    /* Landing on one wall may lift the state off another, by about as much as it had overshot. */
    dynamics->touch = 4 * (event_precision(simulation) + simulation->slack);
    walls_land(&dynamics->walls, simulation->x);
    simulation->stranded = !dynamics_velocity(simulation->velocity, NULL, dynamics, simulation->x);
    walls_settle(&dynamics->walls, simulation->x);
    record_forces(simulation);
    linearise(simulation);
    simulation->stride = 0.05 / fmax(simulation->quickness, DBL_MIN);
}

static bool init_sweep(Simulation *simulation, Error *error)
{
    dynamics_init_bare(&simulation->dynamics, simulation->system);
    simulation->sweep = ZEROS(Sweep, 1);
    if (sweep_init(simulation->sweep, simulation->system->linear))
        return true;
    simulation_clear(simulation);
    return dynamics_refuse_range(error);
}

bool simulation_init(Simulation *simulation, const System *system, double tolerance, Error *error)
{
    const int n = (int)system->n;
    tolerance = system->contacts == CONTACTS_SEMIDEFINITE ? YIELDING : tolerance;
    *simulation = (Simulation){.system = system, .n = n, .tolerance = tolerance, .slack = 2 * CROSSING};
    if (!(system->kind == SYSTEM_LARGE ? init_sweep(simulation, error)
                                       : dynamics_init(&simulation->dynamics, system, error)))
        return false;
    simulation->x = ZEROS(double, n);
    simulation->velocity = ZEROS(double, n);
    simulation->multipliers = ZEROS(double, system->m);
    if (simulation->sweep)
        return true;
    simulation->scratch = ZEROS(double, (TABLE + ORDER) * n);
    simulation->jacobian = ZEROS(double, n *n);
    simulation->factors = ZEROS(double, n *n);
    simulation->pivots = ZEROS(PetscBLASInt, n);
    return true;
}

void simulation_clear(Simulation *simulation)
{
    dynamics_clear(&simulation->dynamics);
    if (simulation->sweep)
        sweep_clear(simulation->sweep);
    void *arrays[] = {simulation->sweep,   simulation->x,        simulation->velocity, simulation->multipliers,
                      simulation->scratch, simulation->jacobian, simulation->factors,  simulation->pivots};
    for (size_t i = 0; i < sizeof arrays / sizeof *arrays; i++)
        flint_free(arrays[i]);
}

void simulation_project(Simulation *simulation, double *x)
{
    if (simulation->sweep)
        sweep_project(simulation->sweep, x);
    else
        dynamics_project(&simulation->dynamics, x);
}

bool simulation_start(Simulation *simulation, const double *x)
{
    simulation->time = 0;
    simulation->slack = 2 * CROSSING;
    vector_copy(simulation->x, x, simulation->n);
    simulation_project(simulation, simulation->x);
    /* What rounding leaves of a projection on the origin would grow in an unstable system. */
    if (vector_norm(simulation->x, simulation->n) < CROSSING * vector_norm(x, simulation->n))
        vector_zero(simulation->x, simulation->n);
    choose_piece(simulation);
    return vector_distance(simulation->x, x, simulation->n) > 100 * CROSSING * vector_norm(x, simulation->n);
}

void simulation_blend(Simulation *simulation, const double *weights)
{
    vector_copy(simulation->dynamics.weights, weights, (int)simulation->system->mode_count);
    choose_piece(simulation);
}

void simulation_switch(Simulation *simulation, slong mode)
{
    dynamics_switch(&simulation->dynamics, mode);
    choose_piece(simulation);
}

/* The determinant of I - h J turns negative once the step passes the time scale of a growing mode. Such a step would
 * damp that mode, and while it is tiny the estimate of the error would not notice. */
static bool factor(Simulation *simulation, double h)
{
    const int n = simulation->n;
    vector_zero(simulation->factors, n * n);
    vector_add(simulation->factors, -h, simulation->jacobian, n * n);
    for (int i = 0; i < n; i++)
        simulation->factors[i * n + i] += 1;
    if (!matrix_factor(simulation->factors, simulation->pivots, n))
        return false;
    bool positive = true;
    for (int i = 0; i < n; i++)
        positive ^= (simulation->factors[i * n + i] < 0) != (simulation->pivots[i] != i + 1);
    return positive;
}

/* The change of the state over `count` steps of  (I - h J) dx = h v(x).  The order does not depend on J, so J = 0
 * serves unless the step is stiff. */
static bool euler(double *change, Simulation *simulation, double h, int count)
{
    const int n = simulation->n;
    double *slope = scratch(simulation, SLOPE), *x = scratch(simulation, TRIAL);
    if (simulation->stiff && !factor(simulation, h))
        return false;
    vector_zero(change, n);
    for (int k = 0; k < count; k++) {
        for (int i = 0; i < n; i++)
            x[i] = simulation->x[i] + change[i];
        dynamics_field(slope, &simulation->dynamics, x);
        walls_react(&simulation->dynamics.walls, slope);
        if (simulation->stiff)
            matrix_substitute(slope, 1, simulation->factors, simulation->pivots, n);
        vector_add(change, h, slope, n);
    }
    return true;
}

/* Leaves the state after `length` in END, by the scheme of Aitken and Neville. Returns its error in tolerances. */
static double extrapolate(Simulation *simulation, double length)
{
    const int n = simulation->n;
    for (int j = 0; j < ORDER; j++) {
        if (!euler(scratch(simulation, TABLE + j), simulation, length / (j + 1), j + 1))
            return INFINITY;
        for (int k = j - 1; k >= 0; k--) {
            double *coarse = scratch(simulation, TABLE + k), *fine = coarse + n;
            for (int i = 0; i < n; i++)
                coarse[i] = fine[i] + (fine[i] - coarse[i]) * (k + 1) / (j - k);
        }
    }
    double *end = scratch(simulation, END), *best = scratch(simulation, TABLE), error = 0;
    const double floor = 1e-3 * vector_largest(simulation->x, n) + DBL_MIN;
    for (int i = 0; i < n; i++) {
        end[i] = simulation->x[i] + best[i];
        error = isfinite(end[i]) ? fmax(error, fabs(best[i] - best[n + i]) / (fabs(end[i]) + floor)) : INFINITY;
    }
    walls_settle(&simulation->dynamics.walls, end);
    return error / simulation->tolerance;
}

/* The least relative gap or force at x, counted from the threshold of a crossing. Leaves the velocity in SLOPE. */
static double margin(Simulation *simulation, const double *x)
{
    Dynamics *dynamics = &simulation->dynamics;
    Walls *walls = &dynamics->walls;
    double *v = scratch(simulation, SLOPE);
    dynamics_field(v, dynamics, x);
    const double size = vector_largest(x, simulation->n) + DBL_MIN;
    const double speed = walls->count > 0 ? dynamics_speed_scale(dynamics, x) + DBL_MIN : 1;
    double least = contacts_margin(&dynamics->contacts, x);
    walls_react(walls, v);
    for (int wall = 0; wall < walls->m; wall++)
        least = fmin(least, walls->is_held[wall] ? walls->forces[wall] / speed : walls_distance(walls, wall, x) / size);
    return least + simulation->slack;
}

/* An affine function of the state may turn negative and come back within one step. Returns the fraction of the step at
 * which the cubic through its ends dips below zero, or 1. Needs the velocity at END in SLOPE. */
static double dip_of(const Simulation *simulation, const double *gradient, double offset, double length)
{
    const int n = simulation->n;
    const double falling = length * vector_dot(gradient, simulation->velocity, n);
    const double rising = length * vector_dot(gradient, scratch(simulation, SLOPE), n);
    if (!(falling < 0 && rising > 0))
        return 1;
    const double before = offset + vector_dot(gradient, simulation->x, n);
    const double after = offset + vector_dot(gradient, scratch(simulation, END), n);
    const double s = fmax(0.1, falling / (falling - rising)), r = 1 - s;
    const double depth = r * r * ((1 + 2 * s) * before + s * falling) + s * s * ((1 + 2 * r) * after - r * rising);
    return depth < -10 * CROSSING * vector_norm(gradient, n) * vector_largest(simulation->x, n) ? s : 1;
}

static double find_dip(const Simulation *simulation, double length)
{
    const Walls *walls = &simulation->dynamics.walls;
    const ContactLaw *contacts = &simulation->dynamics.contacts;
    const size_t n = simulation->n;
    double first = 1;
    for (int wall = 0; wall < walls->m; wall++)
        if (!walls->is_held[wall])
            first = fmin(first, dip_of(simulation, walls->normals + wall * n, walls->offsets[wall], length));
    for (const double *form = contacts->forms; form < contacts->forms + contacts->m * (n + 1); form += n + 1)
        first = fmin(first, dip_of(simulation, form, form[n], length));
    return first;
}

/* The length of step that ends just past the first crossing, by the secant method within a bracket. */
static double cut_back(Simulation *simulation, double length, double outside)
{
    const double precision = event_precision(simulation);
    double low = 0, high = length, tried = length, found = outside;
    double before = 0, found_before = fmax(margin(simulation, simulation->x), 0);
    for (int k = 0; k < MAX_CUTS && outside < -precision && high - low > DBL_EPSILON * length; k++) {
        const double next = tried - (found + precision / 2) * (tried - before) / (found - found_before);
        before = tried;
        found_before = found;
        tried = next > low && next < high && k % 5 < 4 ? next : (low + high) / 2;
        extrapolate(simulation, tried);
        found = margin(simulation, scratch(simulation, END));
        if (found < 0) {
            high = tried;
            outside = found;
        } else {
            low = tried;
        }
    }

    return high;
}

/* Returns the length of an accurate step, whose end is in END, or 0 if time could not tell it from none. */
static double find_step(Simulation *simulation, double most)
{
    while (simulation->stride > 4 * DBL_EPSILON * simulation->time && simulation->stride > DBL_MIN) {
        const double length = fmin(simulation->stride, most);
        simulation->stiff = length * simulation->quickness > STIFF;
        const double error = extrapolate(simulation, length),
                     growth = fmin(4, fmax(0.1, 0.8 * pow(error, -1.0 / ORDER)));
        if (length == simulation->stride || growth < 1)
            simulation->stride = fmin(length * growth, DBL_MAX);
        if (error <= 1)
            return length;
    }
    return 0;
}

/* Ends the step at its first event, if it has one. Returns false if the shortened step is not accurate. */
static bool find_event(Simulation *simulation, double *length, bool *turns)
{
    const double *end = scratch(simulation, END);
    double least = margin(simulation, end);
    const double dip = find_dip(simulation, *length);
    if (dip < 1) {
        *length *= dip;
        if (!(extrapolate(simulation, *length) <= LEEWAY))
            return false;
        least = margin(simulation, end);
    }
    *turns = least < 0;
    if (*turns)
        *length = cut_back(simulation, *length, least);
    return !*turns || extrapolate(simulation, *length) <= LEEWAY;
}

/* Just past an event, rounding may choose the piece that has ended. So events that come without progress move the
 * threshold out, until the choice is plain. */
static void adapt_slack(Simulation *simulation, bool turns, const double *end)
{
    const int n = simulation->n;
    const double least_progress = 100 * (event_precision(simulation) + simulation->slack) * vector_largest(end, n);
    const bool stalls = turns && vector_distance(end, simulation->x, n) <= least_progress;
    simulation->slack = stalls ? fmin(4 * simulation->slack, MOST_SLACK) : fmax(simulation->slack / 2, 2 * CROSSING);
}

static SimulationEvent step_large(Simulation *simulation, double until)
{
    const double most = until - simulation->time, length = fmin(most, simulation->sweep->stride);
    if (vector_largest(simulation->x, simulation->n) > sqrt(LARGEST_STATE))
        return SIMULATION_ESCAPED;
    sweep_step(simulation->sweep, simulation->x, simulation->dynamics.weights, length);
    simulation->time = length == most ? until : fmin(simulation->time + length, until);
    if (vector_largest(simulation->x, simulation->n) < SMALLEST_STATE)
        vector_zero(simulation->x, simulation->n);
    choose_piece(simulation);
    return SIMULATION_MOVED;
}

SimulationEvent simulation_step(Simulation *simulation, double until)
{
    if (simulation->sweep)
        return step_large(simulation, until);
    const int n = simulation->n;
    const double *end = scratch(simulation, END), most = until - simulation->time;
    if (simulation->stranded)
        return SIMULATION_STRANDED;
    simulation->stride = fmax(simulation->stride, 8 * DBL_EPSILON * simulation->time);
    double length = find_step(simulation, most);
    bool turns = false;
    while (length > 0 && !find_event(simulation, &length, &turns)) {
        simulation->stride = length / 2;
        length = find_step(simulation, most);
    }
    if (length == 0 || vector_largest(end, n) > LARGEST_STATE)
        return SIMULATION_ESCAPED;
    simulation->time = length == most ? until : fmin(simulation->time + length, until);
    adapt_slack(simulation, turns, end);
    vector_copy(simulation->x, end, n);
    if (vector_largest(end, n) < SMALLEST_STATE)
        vector_zero(simulation->x, n);
    if (turns) {
        choose_piece(simulation);
        return SIMULATION_TURNED;
    }
    record_forces(simulation);
    linearise(simulation);
    return SIMULATION_MOVED;
}
