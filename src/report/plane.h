/* The plane of a scene's first two coordinates through the equilibrium, and the window on it that a figure shows. */
#ifndef CONELYAP_REPORT_PLANE_H
#define CONELYAP_REPORT_PLANE_H

#include "report/scene.h"

enum { PLANE_BOTTOM = 378 };

/* Angles are measured after dividing each coordinate by its unit, so that a thin level set is sampled evenly. */
typedef struct {
    const Scene *scene;
    Range window[2]; /* as offsets */
    Axes axes;       /* in the user's coordinates */
    double units[2];
    Range angles; /* of the directions into the state space */
    double *z;
} Plane;

/* Returns false, leaving nothing to clear, if the state space meets the plane in less than a wedge. */
bool plane_init(Plane *plane, const Scene *scene);
void plane_clear(Plane *plane);

/* These give an offset, which lasts until the next call: that of a point of the axes, that of a dot, and the direction
 * that turns from one wall at 0 to the other at 1. */
const double *plane_point(const Plane *plane, double x, double y);
const double *plane_point_at(const Plane *plane, Dot dot);
const double *plane_direction(const Plane *plane, double fraction);

/* Where a multiple of an offset is drawn. */
Dot plane_dot(const Plane *plane, const double *z, double multiple);

/* A corner of a polygon, and the wall along which it goes on to the next, or -1 for the frame. */
typedef struct {
    Dot dot;
    int wall;
} Corner;

/* The part of the window that is in the state space. The caller frees it with flint_free. */
Corner *plane_polygon(int *count, const Plane *plane);

#endif
