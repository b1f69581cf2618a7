#include "flow/dynamics.h"

#include <math.h>

#include "model/large.h"

static const double TOUCHING = 1e-13; /* a gap, relative to the size of the state */
static const double SOFTNESS = 1e-7;  /* relative to the quickest time scale */
static const double LARGEST_NUMBER = 1e290;

static bool contacts_are_in_range(const ContactLaw *law)
{
    const double largest =
        fmax(vector_largest(law->rows, law->m * (law->n + 1)), vector_largest(law->pushes, law->m * law->n));
    return fmax(largest, vector_largest(law->D, law->m * law->m)) < LARGEST_NUMBER;
}

/* The denominator and the numerators share a factor, which keeps both in range. */
static void round_mode(Dynamics *dynamics, slong k)
{
    const System *system = dynamics->system;
    const Mode *mode = system->modes + k;
    const slong exponent =
        mode->q ? -exact_exponent(mode->q->content) - FLINT_ABS(fmpz_mpoly_max_bits(mode->q->zpoly)) : 0;
    field_init(dynamics->modes + k, mode->f, dynamics->n, ALL_DEGREES, exponent, system);
    if (mode->q)
        field_init(dynamics->denominators + k, mode->q, 1, ALL_DEGREES, exponent, system);
}

bool dynamics_refuse_range(Error *error)
{
    return error_set(error, ERROR_INPUT, "the system's numbers pass the range of floating point; change its units");
}

void dynamics_init_bare(Dynamics *dynamics, const System *system)
{
    const int n = (int)system->n;
    *dynamics = (Dynamics){.system = system, .n = n, .touch = TOUCHING};
    dynamics->equilibrium = ZEROS(double, n);
    dynamics->weights = ZEROS(double, system->mode_count);
    dynamics->modes = ZEROS(Field, system->mode_count);
    dynamics->denominators = ZEROS(Field, system->mode_count);
    dynamics->touching = ZEROS(bool, system->m);
    dynamics->scratch = ZEROS(double, 2 * n);
    dynamics->weights[0] = 1;
    for (int i = 0; system->equilibrium && i < n; i++)
        dynamics->equilibrium[i] = exact_round(system->equilibrium->x + i, 0);
}

bool dynamics_init(Dynamics *dynamics, const System *system, Error *error)
{
    const int n = (int)system->n;
    if (!system_refuse_large(system, "following the flow wall by wall", error))
        return false;
    dynamics_init_bare(dynamics, system);
    double quickest = 0;
    for (slong k = 0; k < system->mode_count; k++) {
        round_mode(dynamics, k);
        quickest = fmax(quickest, field_largest(dynamics->modes + k, 1));
    }
    Walls *walls = &dynamics->walls;
    walls_init(walls, system, NULL);
    contacts_init(&dynamics->contacts, system, SOFTNESS / (quickest > 0 ? quickest : 1));
    if (quickest < LARGEST_NUMBER && contacts_are_in_range(&dynamics->contacts) &&
        isfinite(vector_largest(walls->units, walls->m) + vector_largest(walls->offsets, walls->m) +
                 vector_norm(walls->anchor, n) + vector_largest(dynamics->equilibrium, n)))
        return true;
    dynamics_clear(dynamics);
    return dynamics_refuse_range(error);
}

void dynamics_clear(Dynamics *dynamics)
{
    for (slong k = 0; k < dynamics->system->mode_count; k++) {
        field_clear(dynamics->modes + k);
        field_clear(dynamics->denominators + k);
    }
    walls_clear(&dynamics->walls);
    contacts_clear(&dynamics->contacts);
    void *arrays[] = {dynamics->equilibrium,  dynamics->weights,  dynamics->modes,
                      dynamics->denominators, dynamics->touching, dynamics->scratch};
    for (size_t i = 0; i < sizeof arrays / sizeof *arrays; i++)
        flint_free(arrays[i]);
}

void dynamics_switch(Dynamics *dynamics, slong mode)
{
    vector_zero(dynamics->weights, (int)dynamics->system->mode_count);
    dynamics->weights[mode] = 1;
}

bool dynamics_contains(const Dynamics *dynamics, const double *x)
{
    const Walls *walls = &dynamics->walls;
    const int n = dynamics->n;
    const double reach = TOUCHING * vector_largest(x, n);
    bool inside = true;
    for (int wall = 0; wall < walls->m; wall++)
        inside = inside && walls_distance(walls, wall, x) >= -reach;
    for (int k = 0; k < walls->equalities; k++) {
        const double *fixed = walls->fixed + (size_t)k * n;
        inside = inside && fabs(vector_dot(fixed, x, n) - vector_dot(fixed, walls->anchor, n)) <= reach;
    }
    return inside;
}

void dynamics_project(Dynamics *dynamics, double *x)
{
    walls_land(&dynamics->walls, x);
}

static double denominator_at(const Dynamics *dynamics, slong k, const double *x)
{
    double q = 1;
    if (dynamics->denominators[k].rows > 0)
        field_evaluate(&q, dynamics->denominators + k, x);
    return q;
}

void dynamics_field(double *f, Dynamics *dynamics, const double *x)
{
    vector_zero(f, dynamics->n);
    for (slong k = 0; k < dynamics->system->mode_count; k++)
        if (dynamics->weights[k] != 0) {
            field_evaluate(dynamics->scratch, dynamics->modes + k, x);
            vector_add(f, dynamics->weights[k] / denominator_at(dynamics, k, x), dynamics->scratch, dynamics->n);
        }
    contacts_push(&dynamics->contacts, f, x);
}

/* (f / q)' = (f' - f q' / q) / q */
static void add_mode_jacobian(double *jacobian, double *spare, Dynamics *dynamics, slong k, const double *x)
{
    const int n = dynamics->n;
    const double q = denominator_at(dynamics, k, x);
    field_jacobian(spare, dynamics->modes + k, x);
    if (dynamics->denominators[k].rows > 0) {
        double *f = dynamics->scratch, *gradient = f + n;
        field_evaluate(f, dynamics->modes + k, x);
        field_jacobian(gradient, dynamics->denominators + k, x);
        for (int j = 0; j < n; j++)
            vector_add(spare + (size_t)j * n, -gradient[j] / q, f, n);
    }
    vector_add(jacobian, dynamics->weights[k] / q, spare, n * n);
}

void dynamics_jacobian(double *jacobian, double *spare, Dynamics *dynamics, const double *x)
{
    vector_zero(jacobian, dynamics->n * dynamics->n);
    for (slong k = 0; k < dynamics->system->mode_count; k++)
        if (dynamics->weights[k] != 0)
            add_mode_jacobian(jacobian, spare, dynamics, k, x);
    contacts_add_jacobian(jacobian, &dynamics->contacts);
}

void dynamics_multipliers(double *multipliers, const Dynamics *dynamics)
{
    const Walls *walls = &dynamics->walls;
    vector_zero(multipliers, (int)dynamics->system->m);
    for (int wall = 0; wall < walls->m; wall++)
        multipliers[walls->rows[wall]] = fmax(walls->forces[wall], 0) * walls->units[wall];
    for (int i = 0; i < dynamics->contacts.m; i++)
        multipliers[dynamics->system->walls + i] = fmax(dynamics->contacts.forces[i], 0);
}

bool dynamics_velocity(double *velocity, double *multipliers, Dynamics *dynamics, const double *x)
{
    Walls *walls = &dynamics->walls;
    const bool solved = contacts_choose(&dynamics->contacts, x);
    const double reach = dynamics->touch * vector_largest(x, dynamics->n);
    for (int wall = 0; wall < walls->m; wall++)
        dynamics->touching[wall] = walls_distance(walls, wall, x) <= reach;
    dynamics_field(velocity, dynamics, x);
    walls_project(walls, velocity, dynamics->touching);
    if (multipliers)
        dynamics_multipliers(multipliers, dynamics);
    return solved;
}

static double add_up_speeds(const Dynamics *dynamics, const double *x, bool alike)
{
    const ContactLaw *law = &dynamics->contacts;
    const int n = dynamics->n;
    const double size = vector_largest(x, n);
    double speed = 0;
    for (slong k = 0; k < dynamics->system->mode_count; k++)
        if (dynamics->weights[k] != 0)
            speed += dynamics->weights[k] *
                     (alike ? field_largest(dynamics->modes + k, size) : field_largest_at(dynamics->modes + k, x)) /
                     fabs(denominator_at(dynamics, k, x));
    for (int i = 0; i < law->m; i++)
        speed += fabs(law->forces[i]) * vector_largest(law->pushes + (size_t)i * n, n);
    return speed;
}

double dynamics_gross_speed(const Dynamics *dynamics, const double *x)
{
    return add_up_speeds(dynamics, x, false);
}

double dynamics_speed_scale(const Dynamics *dynamics, const double *x)
{
    return add_up_speeds(dynamics, x, true);
}
