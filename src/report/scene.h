/* What the figures of a report draw: its function in floating point, and simulated trajectories. */
#ifndef CONELYAP_REPORT_SCENE_H
#define CONELYAP_REPORT_SCENE_H

#include "flow/simulation.h"
#include "report/report.h"

enum { TRACK_POINTS = 1500, MOST_TRACKS = 32 };

typedef struct {
    int count;
    double *times;
    double *points;
    double span;      /* the time that it takes to show what it does */
    bool witness;     /* it starts on the witness */
    bool has_arrived; /* it has shrunk or grown as far as it is followed */
} Track;

typedef struct {
    const Report *report;
    int n;
    bool stable;
    Simulation simulation;
    double level;  /* stable: trajectories start on this level set of V */
    double radius; /* otherwise: they start within this distance, where the terms of lowest degree rule */
    int track_count;
    Track tracks[MOST_TRACKS];
    uint64_t seed;
} Scene;

/* Fails only if floating point cannot hold the system, and then leaves nothing to clear. */
bool scene_init(Scene *scene, const Report *report, Error *error);
void scene_clear(Scene *scene);

double scene_function(const Scene *scene, const double *x);

/* The multiple of x at which the function has the value, or NaN if there is none. */
double scene_reach(const Scene *scene, const double *x, double value);

/* The multiple of x on the rim of the picture: on the level set if there is a V, or else at the radius. */
double scene_rim(const Scene *scene, const double *x);

/* Whether the wall pushes at its point x: in the witness's blend of modes if there is one, or else in some mode. */
bool scene_wall_pushes(const Scene *scene, int wall, const double *x);

/* Adds the trajectory from `fraction` of the way to the rim. Without a witness, modes switch at random. */
void scene_trace(Scene *scene, const double *direction, double fraction);

/* Adds trajectories from random directions of the cone. */
void scene_trace_at_random(Scene *scene, int count);

#endif
