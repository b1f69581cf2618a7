/* The simulated trajectories of a report's figures. */
#ifndef CONELYAP_REPORT_TRACKS_H
#define CONELYAP_REPORT_TRACKS_H

#include "flow/simulation.h"
#include "report/scene.h"

enum { TRACK_POINTS = 1500, MOST_TRACKS = 32, MOST_DRAWN_DIMENSION = 3 };

typedef struct {
    int count;
    double *times;
    double *sizes;    /* the distances from the equilibrium */
    double *values;   /* of the function, if there is one */
    double *points;   /* the offsets from the equilibrium; NULL in more dimensions than can be drawn */
    double span;      /* the time that it takes to show what it does */
    bool witness;     /* it starts on the witness */
    bool is_beyond;   /* it starts beyond the rim */
    bool is_long;     /* it went on for as many points as a track holds */
    bool has_arrived; /* it has shrunk or grown as far as it is followed */
} Track;

typedef struct {
    const Scene *scene;
    Simulation simulation;
    int count;
    Track items[MOST_TRACKS];
    double *z;
    uint64_t seed;
    long spell; /* of a schedule, counting on through its repeats */
    double switch_time;
} TrackList;

/* It begins with the witness's trajectory, if there is one. A failure leaves nothing to clear. */
bool tracks_init(TrackList *tracks, const Scene *scene, Error *error);
void tracks_clear(TrackList *tracks);

/* Adds the trajectory from `fraction` of the way to the rim. Modes switch as the witness has them, or at random. */
void tracks_add(TrackList *tracks, const double *direction, double fraction);

/* Adds trajectories from the rim, in random directions. */
void tracks_add_at_random(TrackList *tracks, int count);

#endif
