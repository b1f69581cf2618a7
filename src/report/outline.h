/* The boundary of a set of which one can only ask whether it holds a point, by marching squares. */
#ifndef CONELYAP_REPORT_OUTLINE_H
#define CONELYAP_REPORT_OUTLINE_H

#include "report/axes.h"

/* In the coordinates of the axes. */
typedef bool Membership(double x, double y, void *data);

/* Closed loops for svg_curve, which may also fill them. They close beyond the frame. */
typedef struct {
    int count;
    Dot *dots;
} Outline;

/* On a grid of `cells` by `cells`. It misses what is thinner than a cell. */
void outline_init(Outline *outline, const Axes *axes, int cells, Membership *holds, void *data);
void outline_clear(Outline *outline);

#endif
