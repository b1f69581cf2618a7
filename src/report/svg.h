/* SVG shapes. A style is a string of attributes, so that a figure needs nothing from the page around it. */
#ifndef CONELYAP_REPORT_SVG_H
#define CONELYAP_REPORT_SVG_H

#include <stdbool.h>
#include <stdio.h>

/* Okabe and Ito's colours, which colour-blind readers can tell apart, and some greys. */
#define SVG_BLUE "#0072b2"
#define SVG_GREEN "#009e73"
#define SVG_ORANGE "#e69f00"
#define SVG_RED "#d55e00"
#define SVG_INK "#222222"
#define SVG_GREY "#9aa0a6"

#define SVG_STROKE(colour, width) "fill=\"none\" stroke=\"" colour "\" stroke-width=\"" #width "\""
#define SVG_FILL(colour) "fill=\"" colour "\""

enum { SVG_WIDTH = 440, SVG_LEGEND_HEIGHT = 44 };

/* In pixels, downwards from the top left. */
typedef struct {
    double x;
    double y;
} Dot;

void svg_begin(FILE *stream, double height, const char *title);
void svg_end(FILE *stream);

/* Until the next svg_end, nothing shows outside the rectangle. */
void svg_begin_clip(FILE *stream, Dot corner, Dot opposite);

void svg_line(FILE *stream, Dot from, Dot to, const char *style);
void svg_rectangle(FILE *stream, Dot corner, Dot opposite, const char *style);
void svg_circle(FILE *stream, Dot centre, double radius, const char *style);
void svg_polygon(FILE *stream, const Dot *dots, int count, const char *style);

/* A dot that is not finite breaks the curve. */
void svg_curve(FILE *stream, const Dot *dots, int count, const char *style);

/* An arrowhead at `tip`, pointing away from `from`. */
void svg_arrow(FILE *stream, Dot from, Dot tip, double size, const char *colour);

/* An arrowhead `distance` pixels along the curve, or half way along a shorter one, and another on a long one. */
void svg_curve_arrow(FILE *stream, const Dot *dots, int count, double distance, const char *colour);

/* `anchor` is "start", "middle" or "end". The text is markup, so it must not be a user's. */
void svg_text(FILE *stream, Dot at, const char *anchor, const char *format, ...) __attribute__((format(printf, 4, 5)));

/* The name of a state, centred, with its last digits as a subscript. */
void svg_variable(FILE *stream, Dot at, const char *name);

/* One entry of a legend: a stroke or a patch in the style, and its meaning. It moves the cursor on. */
void svg_legend(FILE *stream, Dot *cursor, const char *style, const char *text);

#endif
