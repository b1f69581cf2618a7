#include "report/scene.h"

#include <math.h>

#include "model/matrix.h"

enum { BALANCING_PASSES = 8, MOST_STRIDES = 4000, BISECTIONS = 20 };
static const double LOPSIDED = 16;      /* units that differ by less count as equal */
static const double BEYOND_WALLS = 2.2; /* the radius, in distances to a wall or a switching line */
static const double BEYOND_LOWEST = 4;  /* the radius for a global V, in those within which the lowest terms rule */

void scene_point(double *z, const Scene *scene, const double *coordinates, int count)
{
    vector_zero(z, scene->n);
    if (!scene->basis)
        vector_copy(z, coordinates, count);
    for (int j = 0; scene->basis && j < count; j++)
        vector_add(z, coordinates[j], scene->basis + (size_t)j * scene->n, scene->n);
}

const double *scene_state(const Scene *scene, const double *z)
{
    for (int i = 0; i < scene->n; i++)
        scene->scratch[i] = scene->centre[i] + z[i];
    return scene->scratch;
}

double scene_size(const Scene *scene, const double *z)
{
    for (int i = 0; i < scene->n; i++)
        scene->scratch[i] = z[i] / scene->units[i];
    return vector_norm(scene->scratch, scene->n);
}

/* Leaves the forces of the contacts in the dynamics too. */
static const double *field_at(const Scene *scene, const double *z)
{
    const double *x = scene_state(scene, z);
    contacts_choose(&scene->dynamics->contacts, x);
    dynamics_field(scene->scratch + scene->n, scene->dynamics, x);
    return scene->scratch + scene->n;
}

double scene_function(const Scene *scene, const double *z)
{
    const FunctionView *function = &scene->report->function;
    const System *system = scene->report->system;
    if (!function->uses_multipliers)
        return function->kind->evaluate(function, z);
    double *joined = scene->scratch + 2 * (size_t)scene->n;
    field_at(scene, z);
    vector_copy(joined, z, scene->n);
    for (slong row = system->walls; row < system->m; row++)
        joined[scene->n + row] =
            scene->dynamics->contacts.forces[row - system->walls] - exact_round(system->equilibrium->lambda + row, 0);
    return function->kind->evaluate(function, joined);
}

bool scene_touches(const Scene *scene, int wall)
{
    const Equilibrium *equilibrium = scene->report->system->equilibrium;
    return !equilibrium || !equilibrium->slack[scene->dynamics->walls.rows[wall]];
}

double scene_exit(const Scene *scene, const double *z)
{
    double exit = INFINITY;
    for (int wall = 0; scene->dynamics && wall < scene->dynamics->walls.m; wall++) {
        const Walls *walls = &scene->dynamics->walls;
        if (!scene_touches(scene, wall) && walls_gap(walls, wall, z) < 0)
            exit = fmin(exit, -walls_distance(walls, wall, scene->centre) / walls_gap(walls, wall, z));
    }
    return exit;
}

static bool is_below_level(const Scene *scene, const double *z, double multiple, double *spare)
{
    for (int i = 0; i < scene->n; i++)
        spare[i] = multiple * z[i];
    return scene_function(scene, spare) <= scene->level;
}

/* The first multiple at which a V of mixed degree passes the level, or one past `most`. */
static double search_level(const Scene *scene, const double *z, double most)
{
    double *spare = ZEROS(double, scene->n), low = fmin(most, scene->radius / scene_size(scene, z));
    for (int k = 0; k < MOST_STRIDES && !is_below_level(scene, z, low, spare); k++)
        low /= 2;
    double high = low /= 8;
    for (int k = 0; k < MOST_STRIDES && high < most && is_below_level(scene, z, high, spare); k++) {
        low = high;
        high *= 1.15;
    }
    for (int k = 0; k < BISECTIONS; k++)
        *(is_below_level(scene, z, (low + high) / 2, spare) ? &low : &high) = (low + high) / 2;
    flint_free(spare);
    return low;
}

double scene_rim(const Scene *scene, const double *z)
{
    const slong degree = scene->report->function.degree;
    const double exit = scene_exit(scene, z);
    if (!scene->on_level)
        return fmin(exit, scene->radius / scene_size(scene, z));
    if (degree == 0)
        return fmin(exit, search_level(scene, z, exit));
    const double ratio = scene->level / scene_function(scene, z);
    return ratio > 0 ? fmin(exit, pow(ratio, 1 / (double)degree)) : NAN;
}

bool scene_wall_pushes(const Scene *scene, int wall, const double *z)
{
    const fmpq *weights = scene->report->witness.weights;
    double blended = 0, least = 0;
    for (slong k = 0; k < scene->report->system->mode_count; k++) {
        dynamics_switch(scene->dynamics, k);
        const double *f = field_at(scene, z);
        const double inward = walls_gap(&scene->dynamics->walls, wall, f) + 1e-12 * vector_norm(f, scene->n);
        blended += weights ? exact_round(weights + k, 0) * inward : 0;
        least = fmin(least, inward);
    }
    return (weights ? blended : least) < 0;
}

bool scene_contact_pushes(const Scene *scene, int contact, const double *z)
{
    const ContactLaw *law = &scene->dynamics->contacts;
    field_at(scene, z);
    return law->forces[contact] > 1e-9 * vector_largest(law->forces, law->m);
}

/* It leans towards the normal of each wall that is touched, lest the projection put it on an edge. */
bool scene_random_direction(double *z, const Scene *scene, uint64_t *seed)
{
    const int n = scene->n;
    random_direction(z, n, seed);
    for (int i = 0; i < n; i++)
        z[i] = scene->units[i] *
               (scene->report->system->orthant && !formula_is_off_origin(scene->report->system) ? fabs(z[i]) : z[i]);
    if (scene->dynamics) {
        Walls *walls = &scene->dynamics->walls;
        bool *touching = scene->dynamics->touching;
        for (int wall = 0; wall < walls->m; wall++) {
            touching[wall] = scene_touches(scene, wall);
            for (int i = 0; touching[wall] && !walls->plain && i < n; i++)
                z[i] += scene->units[i] * walls->normals[(size_t)wall * n + i] / sqrt(n);
        }
        walls_project(walls, z, touching);
    }
    const double size = scene_size(scene, z);
    for (int i = 0; i < n; i++)
        z[i] /= size;
    return size > 1e-6;
}

bool scene_box(Range *range, const Scene *scene, int coordinate)
{
    const json_t *box = json_object_get(json_object_get(scene->report->result->json, "search"), "enlarge");
    const int state = scene->states[coordinate];
    const json_t *side = json_array_get(box, json_array_size(box) == 1 ? 0 : (size_t)state);
    const double low = json_number_value(json_array_get(side, 0)), high = json_number_value(json_array_get(side, 1));
    if (low < high)
        *range = (Range){low - scene->centre[state], high - scene->centre[state]};
    return low < high;
}

static void choose_coordinates(Scene *scene, const System *system)
{
    const int n = scene->n;
    scene->dimension = n - (int)fmpq_mat_nrows(system->E);
    for (int j = 0; j < n; j++)
        scene->states[j] = j;
    if (scene->dimension == n)
        return;
    fmpq_mat_t kernel;
    matrix_init_kernel(kernel, system->E);
    scene->basis = ZEROS(double, scene->dimension *n);
    for (int j = 0; j < scene->dimension; j++)
        for (int i = 0; i < n; i++) {
            scene->basis[j * n + i] = exact_round(fmpq_mat_entry(kernel, i, j), 0);
            scene->states[j] = fmpq_is_zero(fmpq_mat_entry(kernel, i, j)) ? scene->states[j] : i;
        }
    fmpq_mat_clear(kernel);
}

/* Osborne's balancing of the Jacobian, so that volts and amperes look alike. */
static void choose_units(Scene *scene)
{
    const int n = scene->n;
    double *jacobian = ZEROS(double, 2 * n * n), *units = scene->units;
    contacts_choose(&scene->dynamics->contacts, scene->centre);
    dynamics_jacobian(jacobian, jacobian + (size_t)n * n, scene->dynamics, scene->centre);
    for (int step = 0; step < BALANCING_PASSES * n; step++) {
        const int i = step % n;
        double row = 0, column = 0;
        for (int j = 0; j < n; j++) {
            row += j == i ? 0 : fabs(jacobian[j * n + i]) * units[j];
            column += j == i ? 0 : fabs(jacobian[i * n + j]) / units[j];
        }
        units[i] = isnormal(row / column) ? sqrt(row / column) : units[i];
    }
    const double greatest = vector_largest(units, n);
    bool lopsided = false;
    for (int i = 0; i < n; i++)
        lopsided = lopsided || LOPSIDED * units[i] < greatest;
    for (int i = 0; i < n; i++)
        units[i] = lopsided ? units[i] / greatest : 1;
    flint_free(jacobian);
}

/* Where each higher part of each mode is still a fraction of the lowest. */
static double radius_of_lowest_terms(const System *system)
{
    double radius = 1;
    for (const Mode *mode = system->modes; mode < system->modes + system->mode_count; mode++)
        for (slong degree = mode->low_degree + 1; degree <= mode->high_degree; degree++) {
            const slong excess = field_exponent(mode, degree, system) - field_exponent(mode, mode->low_degree, system);
            radius = fmin(radius, exp2(-(double)(excess + 1) / (double)(degree - mode->low_degree)));
        }
    return radius;
}

/* The distance in units from the equilibrium to where an affine function vanishes, unless that is none. */
static void include_distance(Range *distances, const Scene *scene, const double *gradient, double constant)
{
    const int n = scene->n;
    const double value = constant + vector_dot(gradient, scene->centre, n);
    for (int i = 0; i < n; i++)
        scene->scratch[i] = gradient[i] * scene->units[i];
    if (fabs(value) > 1e-9 * fabs(constant) + 1e-9 * vector_norm(gradient, n) * vector_norm(scene->centre, n))
        range_include(distances, fabs(value) / vector_norm(scene->scratch, n));
}

/* Far enough to show the nearer walls and switching lines. */
static double radius_of_surroundings(const Scene *scene)
{
    const Walls *walls = &scene->dynamics->walls;
    const ContactLaw *law = &scene->dynamics->contacts;
    const size_t n = (size_t)scene->n;
    Range distances = {INFINITY, 0};
    for (int wall = 0; wall < walls->m; wall++)
        include_distance(&distances, scene, walls->normals + wall * n, walls->offsets[wall]);
    for (const double *form = law->forms; form < law->forms + law->m * (n + 1); form += n + 1)
        include_distance(&distances, scene, form, form[n]);
    if (distances.high > 0)
        return BEYOND_WALLS * fmin(distances.high, 10 * distances.low);
    const double size = scene_size(scene, scene->centre);
    return size > 0 ? size : 1;
}

static void choose_reach(Scene *scene)
{
    const Result *result = scene->report->result;
    const System *system = result->system;
    scene->on_level = scene->stable && (result->local || witness_scales(system));
    scene->level = result->local ? exact_round(result->level, 0) : 1;
    if (scene->dynamics && system->kind == SYSTEM_GENERAL)
        scene->radius = radius_of_surroundings(scene);
    else
        scene->radius = radius_of_lowest_terms(system) * (scene->stable && !scene->on_level ? BEYOND_LOWEST : 1);
}

bool scene_init(Scene *scene, const Report *report, Error *error)
{
    const System *system = report->system;
    const int n = (int)system->n;
    *scene = (Scene){.report = report, .n = n, .stable = report->result->verdict == VERDICT_STABLE};
    scene->dynamics = system->kind == SYSTEM_LARGE ? NULL : ZEROS(Dynamics, 1);
    if (scene->dynamics && !dynamics_init(scene->dynamics, system, error)) {
        flint_free(scene->dynamics);
        return false;
    }
    scene->states = ZEROS(int, n);
    scene->centre = ZEROS(double, n);
    scene->units = ZEROS(double, n);
    scene->scratch = ZEROS(double, 3 * n + system->m);
    for (int i = 0; i < n; i++) {
        scene->centre[i] = scene->dynamics ? scene->dynamics->equilibrium[i] : 0;
        scene->units[i] = 1;
    }
    choose_coordinates(scene, system);
    if (scene->dynamics)
        choose_units(scene);
    choose_reach(scene);
    return true;
}

void scene_clear(Scene *scene)
{
    if (scene->dynamics)
        dynamics_clear(scene->dynamics);
    void *arrays[] = {scene->dynamics, scene->states, scene->basis, scene->centre, scene->units, scene->scratch};
    for (size_t i = 0; i < sizeof arrays / sizeof *arrays; i++)
        flint_free(arrays[i]);
}
