/* What the figures of a report draw: the state space and the function in floating point. A point is given by its
 * offset z from the equilibrium. */
#ifndef CONELYAP_REPORT_SCENE_H
#define CONELYAP_REPORT_SCENE_H

#include "flow/dynamics.h"
#include "report/axes.h"
#include "report/report.h"

typedef struct {
    const Report *report;
    int n;
    int dimension;      /* of the space that the equalities leave */
    int *states;        /* that many states, which serve as its coordinates */
    double *basis;      /* per coordinate, the z in which it is 1 and the others 0; NULL without equalities */
    double *centre;     /* the equilibrium */
    double *units;      /* sizes of the states that the field treats alike; the greatest is 1 */
    Dynamics *dynamics; /* NULL for a large system */
    bool stable;
    bool on_level; /* the picture reaches to the level of V, and otherwise to the radius, in units */
    double level;
    double radius;
    double *scratch;
} Scene;

/* Fails only if floating point cannot hold the system, and then leaves nothing to clear. */
bool scene_init(Scene *scene, const Report *report, Error *error);
void scene_clear(Scene *scene);

/* The point with the first `count` coordinates given, and the others 0. */
void scene_point(double *z, const Scene *scene, const double *coordinates, int count);

/* The state at z. It lasts until the scene is next asked anything. */
const double *scene_state(const Scene *scene, const double *z);

/* The length in units. */
double scene_size(const Scene *scene, const double *z);

double scene_function(const Scene *scene, const double *z);

/* The multiple of z that lies on the first wall which the equilibrium does not touch; it may be infinite. */
double scene_exit(const Scene *scene, const double *z);

/* The multiple of z on the rim of the picture, or NaN if there is none. */
double scene_rim(const Scene *scene, const double *z);

/* Whether the equilibrium lies on the wall. */
bool scene_touches(const Scene *scene, int wall);

/* Whether the wall pushes at its point z: in the witness's blend of modes if there is one, or else in some mode. */
bool scene_wall_pushes(const Scene *scene, int wall, const double *z);
bool scene_contact_pushes(const Scene *scene, int contact, const double *z);

/* A direction into the state space, of size 1. Returns false if chance gave none. */
bool scene_random_direction(double *z, const Scene *scene, uint64_t *seed);

/* The offsets that a coordinate has in the box of --enlarge. Returns false if the result records none. */
bool scene_box(Range *range, const Scene *scene, int coordinate);

#endif
