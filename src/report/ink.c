#include "report/ink.h"

#include <math.h>

enum { LONGEST_OVERLAP = 36, FRESH = 3 * INK_CELL, FIRST_ARROW = 40, SHORT_CURVE = 600 }; /* in pixels */

/* Returns whether the dot falls on old ink. */
static bool mark(Ink *ink, Dot dot)
{
    const double column = dot.x / INK_CELL, row = dot.y / INK_CELL;
    if (!(column >= 0 && column < INK_CELLS && row >= 0 && row < INK_CELLS))
        return false;
    long *time = &ink->times[(int)row][(int)column];
    ink->clock++;
    if (*time == 0)
        *time = ink->clock;
    return ink->clock - *time > FRESH;
}

/* How many dots come before the curve has run along old ink for long. Crossing it does not count. */
static int count_new(Ink *ink, const Dot *dots, int count)
{
    ink->clock += FRESH;
    for (int i = 1, overlap = 0; i < count; i++) {
        const Dot a = dots[i - 1], b = dots[i];
        const double length = fmin(hypot(b.x - a.x, b.y - a.y), SVG_WIDTH);
        for (int pixel = 0; pixel + 0.5 < length; pixel++) {
            const Dot dot = {a.x + (b.x - a.x) * pixel / length, a.y + (b.y - a.y) * pixel / length};
            overlap = mark(ink, dot) ? overlap + 1 : FLINT_MAX(overlap - 2, 0);
        }
        if (overlap > LONGEST_OVERLAP)
            return i;
    }
    return count;
}

/* A short curve is drawn whole, since an early end would look like a point of rest. */
static int count_shown(const Dot *dots, int count, int fresh)
{
    double length = 0;
    for (int i = 1; i < count; i++) {
        length += fmax(0, hypot(dots[i].x - dots[i - 1].x, dots[i].y - dots[i - 1].y));
        if (i >= fresh && length > SHORT_CURVE)
            return i;
    }
    return count;
}

void ink_draw_track(FILE *stream, Ink *ink, const Dot *dots, const Track *track)
{
    const int fresh = count_new(ink, dots, track->count);
    svg_curve(stream, dots, count_shown(dots, track->count, fresh), track->witness ? STYLE_WITNESS : STYLE_TRACK);
    svg_curve_arrow(stream, dots, fresh, FIRST_ARROW, track->witness ? SVG_RED : SVG_BLUE);
    svg_circle(stream, dots[0], track->witness ? 6 : 2, track->witness ? SVG_FILL(SVG_RED) : SVG_FILL(SVG_BLUE));
}
