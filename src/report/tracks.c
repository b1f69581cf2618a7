#include "report/tracks.h"

#include <math.h>

static const double TOLERANCE = 1e-5;
static const double LAST_SIZE = 100; /* a trajectory ends once it has shrunk or grown by this factor */
static const double DWELL = 0.5;     /* the mean path between switches, relative to the size of the state */
static const double MOST_WORK = 5e8; /* multiplications for one trajectory of a large system */
static const double CRAWL = 1e-3;    /* a pace, relative to the fastest, below which a chart need not wait */
static const double GLANCE = 1e-4;   /* a path over which a slope is measured, relative to the size of the state */

/* Leaves the offset in z. */
static void record(TrackList *tracks, Track *track)
{
    const Scene *scene = tracks->scene;
    const int n = scene->n, at = track->count++;
    for (int i = 0; i < n; i++)
        tracks->z[i] = tracks->simulation.x[i] - scene->centre[i];
    track->times[at] = tracks->simulation.time;
    track->sizes[at] = vector_norm(tracks->z, n);
    track->values[at] = scene->report->function.kind ? scene_function(scene, tracks->z) : NAN;
    if (track->points)
        vector_copy(track->points + (size_t)at * n, tracks->z, n);
}

static void record_rest(TrackList *tracks, Track *track)
{
    record(tracks, track);
    track->times[track->count - 1] = INFINITY;
}

/* The mode along whose path the instability function falls most steeply. */
static slong steepest_mode(TrackList *tracks)
{
    const Scene *scene = tracks->scene;
    Simulation *simulation = &tracks->simulation;
    double *ahead = tracks->z + scene->n, least = INFINITY;
    slong steepest = 0;
    for (slong k = 0; k < simulation->system->mode_count; k++) {
        simulation_switch(simulation, k);
        vector_copy(ahead, tracks->z, scene->n);
        vector_add(ahead, GLANCE * scene_size(scene, ahead) / scene_size(scene, simulation->velocity),
                   simulation->velocity, scene->n);
        const double value = scene_function(scene, ahead);
        steepest = value < least ? k : steepest;
        least = fmin(least, value);
    }
    return steepest;
}

/* A blend stays as it is. `chance` is that of a random switch. */
static void steer(TrackList *tracks, double chance)
{
    const Witness *witness = &tracks->scene->report->witness;
    Simulation *simulation = &tracks->simulation;
    const slong modes = simulation->system->mode_count;
    if (modes == 1 || witness->weights)
        return;
    if (witness->kind == WITNESS_FUNCTION) {
        simulation_switch(simulation, steepest_mode(tracks));
    } else if (witness->kind != WITNESS_SCHEDULE) {
        if (random_uniform(&tracks->seed) < chance)
            simulation_switch(simulation, (slong)(random_uniform(&tracks->seed) * (double)modes));
    } else if (simulation->time >= tracks->switch_time) {
        const ModeSpell *spell = witness->spells + tracks->spell++ % witness->spell_count;
        tracks->switch_time += spell->duration;
        simulation_switch(simulation, spell->mode - 1);
    }
}

/* The steps of a large system are short, and many go to one point. Returns false if the trajectory ends. */
static bool advance(TrackList *tracks, double duration, double *work)
{
    Simulation *simulation = &tracks->simulation;
    const double until = fmin(simulation->time + duration, tracks->switch_time);
    do {
        *work += simulation->sweep ? simulation->sweep->work : 0;
        if (*work > MOST_WORK || simulation_step(simulation, until) >= SIMULATION_ESCAPED)
            return false;
    } while (simulation->sweep && simulation->time < until);
    return true;
}

/* Rounding carries a simulation off a ray that repels its neighbours. */
static bool has_left_ray(const TrackList *tracks, const Track *track)
{
    const Report *report = tracks->scene->report;
    const double *ray = report->witness.direction;
    const int n = tracks->scene->n;
    return track->witness && report_has_ray(report) &&
           vector_dot(tracks->z, ray, n) < (1 - 1e-6) * vector_norm(ray, n) * vector_norm(tracks->z, n);
}

/* Each step moves the state by a small part of its size, so that curves look smooth at every scale. */
static void follow(TrackList *tracks, Track *track)
{
    const Scene *scene = tracks->scene;
    Simulation *simulation = &tracks->simulation;
    const System *system = simulation->system;
    const double first = scene_size(scene, tracks->z), stride = track->points ? 0.025 : 0.1;
    const double degree = system->kind == SYSTEM_GENERAL ? 1 : (double)system->modes->low_degree;
    const double rest = scene->report->result->verdict == VERDICT_NOT_ATTRACTIVE ? 1e-3 : 1e-12;
    for (double fastest = 0, work = 0; track->count < (track->points ? TRACK_POINTS : TRACK_POINTS / 3) - 1;) {
        const double size = scene_size(scene, tracks->z), speed = scene_size(scene, simulation->velocity);
        const double change = fabs(log(size / first)) / log(LAST_SIZE), pace = speed / pow(size / first, degree);
        fastest = fmax(fastest, pace);
        if (change * degree <= 1 && (witness_scales(system) || pace > CRAWL * fastest))
            track->span = simulation->time;
        if (!(pace > rest * fastest)) {
            record_rest(tracks, track);
            track->span *= 1.5;
            return;
        }
        track->has_arrived = !(change < 1);
        if (track->has_arrived || !advance(tracks, stride * size / speed, &work))
            return;
        record(tracks, track);
        if (has_left_ray(tracks, track)) {
            track->count--;
            return;
        }
        steer(tracks, stride / DWELL);
    }
    track->is_long = true;
}

static Track *begin_track(TrackList *tracks, const double *direction, double scale)
{
    const Scene *scene = tracks->scene;
    if (tracks->count == MOST_TRACKS || !isfinite(scale))
        return NULL;
    Track *track = tracks->items + tracks->count++;
    *track = (Track){.times = ZEROS(double, 3 * TRACK_POINTS)};
    track->sizes = track->times + TRACK_POINTS;
    track->values = track->sizes + TRACK_POINTS;
    track->points = scene->dimension <= MOST_DRAWN_DIMENSION ? ZEROS(double, TRACK_POINTS * scene->n) : NULL;
    for (int i = 0; i < scene->n; i++)
        tracks->z[i] = scale * direction[i];
    simulation_start(&tracks->simulation, scene_state(scene, tracks->z));
    tracks->spell = 0;
    tracks->switch_time = scene->report->witness.kind == WITNESS_SCHEDULE ? 0 : INFINITY;
    record(tracks, track);
    steer(tracks, 1);
    return track;
}

void tracks_add(TrackList *tracks, const double *direction, double fraction)
{
    Track *track = begin_track(tracks, direction, fraction * scene_rim(tracks->scene, direction));
    if (!track)
        return;
    track->is_beyond = fraction > 1;
    follow(tracks, track);
}

void tracks_add_at_random(TrackList *tracks, int count)
{
    double *z = ZEROS(double, tracks->scene->n);
    for (int attempt = 0, last = tracks->count + count; tracks->count < last && attempt < 20 * count; attempt++)
        if (scene_random_direction(z, tracks->scene, &tracks->seed)) {
            if (tracks->simulation.sweep)
                simulation_project(&tracks->simulation, z);
            tracks_add(tracks, z, 1);
        }
    flint_free(z);
}

static void add_witness(TrackList *tracks)
{
    const Report *report = tracks->scene->report;
    const Witness *witness = &report->witness;
    const bool rests = report->result->verdict == VERDICT_NOT_ATTRACTIVE;
    const double fraction = report->system->kind == SYSTEM_GENERAL ? 0.03 : rests || witness->spells ? 0.7 : 0.3;
    Track *track = begin_track(tracks, witness->direction,
                               witness->on_curve ? 1 : fraction * scene_rim(tracks->scene, witness->direction));
    if (!track)
        return;
    track->witness = true;
    if (rests)
        record_rest(tracks, track);
    else
        follow(tracks, track);
}

bool tracks_init(TrackList *tracks, const Scene *scene, Error *error)
{
    const Report *report = scene->report;
    *tracks = (TrackList){.scene = scene, .seed = 1};
    if (!simulation_init(&tracks->simulation, report->system, TOLERANCE, error))
        return false;
    tracks->z = ZEROS(double, 2 * scene->n + report->system->mode_count);
    if (report->witness.weights) {
        for (slong k = 0; k < report->system->mode_count; k++)
            tracks->z[k] = exact_round(report->witness.weights + k, 0);
        simulation_blend(&tracks->simulation, tracks->z);
    }
    if (report_has_witness(report))
        add_witness(tracks);
    return true;
}

void tracks_clear(TrackList *tracks)
{
    for (int i = 0; i < tracks->count; i++) {
        flint_free(tracks->items[i].times);
        flint_free(tracks->items[i].points);
    }
    flint_free(tracks->z);
    simulation_clear(&tracks->simulation);
}
