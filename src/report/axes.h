/* A framed rectangle of a figure, with scales and ticks. */
#ifndef CONELYAP_REPORT_AXES_H
#define CONELYAP_REPORT_AXES_H

#include "report/svg.h"

typedef struct {
    double low;
    double high;
} Range;

typedef struct {
    Dot corner; /* the top left */
    Dot opposite;
    Range x;
    Range y;
    bool logarithmic; /* y is log10 of the value */
} Axes;

/* Widens the range to hold a finite value. */
void range_include(Range *range, double value);

/* Adds a fraction of its length at each end. An empty range gets a length. */
Range range_pad(Range range, double fraction);

/* 1, 2 or 5 times a power of ten, such that the range has about five of them. */
double range_step(Range range);

/* Equal scales, as large as the rectangle allows. */
Axes axes_fit(Dot corner, Dot opposite, Range x, Range y);

Dot axes_dot(const Axes *axes, double x, double y);

/* The frame and the ticks of y, and those of x. */
void axes_draw_y(FILE *stream, const Axes *axes);
void axes_draw_x(FILE *stream, const Axes *axes);

/* A short number as SVG markup, with a proper minus sign and powers of ten. */
void axes_number(FILE *stream, Dot at, const char *anchor, double value);

#endif
