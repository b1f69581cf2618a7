#include "report/scene.h"

#include <math.h>

static const double TOLERANCE = 1e-5;
static const double LAST_SIZE = 100; /* a trajectory ends once it has shrunk or grown by this factor */
static const double DWELL = 0.5;     /* the mean path between switches, relative to the size of the state */

/* Where each higher part of each mode is still a fraction of the lowest. */
static double choose_radius(const System *system)
{
    double radius = 1;
    for (const Mode *mode = system->modes; mode < system->modes + system->mode_count; mode++)
        for (slong degree = mode->low_degree + 1; degree <= mode->high_degree; degree++) {
            const slong excess = field_exponent(mode, degree, system) - field_exponent(mode, mode->low_degree, system);
            radius = fmin(radius, exp2(-(double)(excess + 1) / (double)(degree - mode->low_degree)));
        }
    return radius;
}

double scene_function(const Scene *scene, const double *x)
{
    const FunctionView *function = &scene->report->function;
    return function->kind->evaluate(function, x);
}

double scene_reach(const Scene *scene, const double *x, double value)
{
    const double ratio = value / scene_function(scene, x);
    return ratio > 0 ? pow(ratio, 1 / (double)scene->report->function.degree) : NAN;
}

double scene_rim(const Scene *scene, const double *x)
{
    return scene->stable ? scene_reach(scene, x, scene->level) : scene->radius / vector_norm(x, scene->n);
}

bool scene_wall_pushes(const Scene *scene, int wall, const double *x)
{
    const Simulation *simulation = &scene->simulation;
    double *f = ZEROS(double, scene->n), blended = 0, least = 0;
    for (slong k = 0; k < simulation->system->mode_count; k++) {
        field_evaluate(f, simulation->dynamics.modes + k, x);
        const double inward = walls_gap(&simulation->dynamics.walls, wall, f) + 1e-12 * vector_norm(f, scene->n);
        blended += scene->report->witness.weights ? exact_round(scene->report->witness.weights + k, 0) * inward : 0;
        least = fmin(least, inward);
    }
    flint_free(f);
    return (report_has_witness(scene->report) ? blended : least) < 0;
}

static void record(Track *track, const Simulation *simulation)
{
    track->times[track->count] = simulation->time;
    vector_copy(track->points + (size_t)track->count++ * simulation->n, simulation->x, simulation->n);
}

static void switch_at_random(Scene *scene, double chance)
{
    const slong modes = scene->report->system->mode_count;
    if (modes > 1 && !report_has_witness(scene->report) && random_uniform(&scene->seed) < chance)
        simulation_switch(&scene->simulation, (slong)(random_uniform(&scene->seed) * (double)modes));
}

/* Each step moves the state by a small part of its size, so that curves look smooth at every scale. */
static void follow(Scene *scene, Track *track)
{
    Simulation *simulation = &scene->simulation;
    const int n = scene->n;
    const double first = vector_norm(simulation->x, n), stride = n <= 3 ? 0.025 : 0.1;
    const double degree = (double)simulation->system->modes->low_degree;
    const double rest = scene->report->result->verdict == VERDICT_NOT_ATTRACTIVE ? 1e-3 : 1e-12;
    double fastest = 0;
    for (record(track, simulation); track->count < (n <= 3 ? TRACK_POINTS : TRACK_POINTS / 3) - 1;) {
        const double size = vector_norm(simulation->x, n), speed = vector_norm(simulation->velocity, n);
        const double change = fabs(log(size / first)) / log(LAST_SIZE), pace = speed / pow(size / first, degree);
        fastest = fmax(fastest, pace);
        if (change * degree <= 1)
            track->span = simulation->time;
        if (!(pace > rest * fastest)) {
            record(track, simulation);
            track->times[track->count - 1] = INFINITY;
            track->span *= 1.5;
            return;
        }
        track->has_arrived = !(change < 1);
        if (track->has_arrived ||
            simulation_step(simulation, simulation->time + stride * size / speed) == SIMULATION_ESCAPED)
            return;
        record(track, simulation);
        switch_at_random(scene, stride / DWELL);
    }
}

static Track *begin_track(Scene *scene, const double *direction, double fraction)
{
    const double scale = fraction * scene_rim(scene, direction);
    if (scene->track_count == MOST_TRACKS || !isfinite(scale))
        return NULL;
    Track *track = scene->tracks + scene->track_count++;
    *track = (Track){.times = ZEROS(double, TRACK_POINTS), .points = ZEROS(double, TRACK_POINTS * scene->n)};
    vector_add(track->points, scale, direction, scene->n);
    switch_at_random(scene, 1);
    simulation_start(&scene->simulation, track->points);
    return track;
}

void scene_trace(Scene *scene, const double *direction, double fraction)
{
    Track *track = begin_track(scene, direction, fraction);
    if (track)
        follow(scene, track);
}

void scene_trace_at_random(Scene *scene, int count)
{
    Walls *walls = &scene->simulation.dynamics.walls;
    double *x = ZEROS(double, scene->n);
    for (int attempt = 0, last = scene->track_count + count; scene->track_count < last && attempt < 20 * count;
         attempt++) {
        random_direction(x, scene->n, &scene->seed);
        for (int wall = 0; wall < walls->m; wall++)
            vector_add(x, 1 / sqrt(scene->n), walls->normals + (size_t)wall * scene->n, scene->n);
        walls_project(walls, x, NULL);
        if (vector_normalise(x, scene->n) > 1e-6)
            scene_trace(scene, x, 1);
    }
    flint_free(x);
}

/* Rounding carries a simulation off a ray that repels its neighbours, and the track is cut short there. */
static void trace_witness(Scene *scene)
{
    const Report *report = scene->report;
    Track *track =
        begin_track(scene, report->witness.direction, report->result->verdict == VERDICT_UNSTABLE ? 0.3 : 0.7);
    if (!track)
        return;
    track->witness = true;
    if (report->result->verdict == VERDICT_NOT_ATTRACTIVE) {
        record(track, &scene->simulation);
        record(track, &scene->simulation);
        track->times[1] = INFINITY;
        return;
    }
    follow(scene, track);
    const double length = vector_norm(report->witness.direction, scene->n);
    for (int i = 1; report_has_ray(report) && i < track->count; i++) {
        const double *x = track->points + (size_t)i * scene->n;
        if (vector_dot(x, report->witness.direction, scene->n) < (1 - 1e-6) * length * vector_norm(x, scene->n))
            track->count = i;
    }
    track->span = fmin(track->span, track->times[track->count - 1]);
}

bool scene_init(Scene *scene, const Report *report, Error *error)
{
    const Result *result = report->result;
    const System *system = report->system;
    *scene = (Scene){.report = report, .n = (int)system->n, .stable = result->verdict == VERDICT_STABLE, .seed = 1};
    if (system->kind != SYSTEM_CONIC || (report->function.kind && report->function.degree == 0) ||
        (report_has_witness(report) && !report->witness.weights))
        return error_set(error, ERROR_INPUT, "this kind of result is not drawn");
    if (!simulation_init(&scene->simulation, system, TOLERANCE, error))
        return false;
    scene->level = result->local ? exact_round(result->level, 0) : 1;
    scene->radius = choose_radius(system);
    if (report_has_witness(report)) {
        double *weights = ZEROS(double, system->mode_count);
        for (slong k = 0; k < system->mode_count; k++)
            weights[k] = exact_round(report->witness.weights + k, 0);
        simulation_blend(&scene->simulation, weights);
        flint_free(weights);
        trace_witness(scene);
    }
    return true;
}

void scene_clear(Scene *scene)
{
    for (int i = 0; i < scene->track_count; i++) {
        flint_free(scene->tracks[i].times);
        flint_free(scene->tracks[i].points);
    }
    simulation_clear(&scene->simulation);
}
