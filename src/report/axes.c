#include "report/axes.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { TICK = 4, MOST_TICKS = 20 };

#define MINUS(value) ((value) < 0 ? "&#8722;" : "")
#define POWER "10<tspan dy=\"-5\" font-size=\"10\">%s%ld</tspan>"

void range_include(Range *range, double value)
{
    if (isfinite(value))
        *range = (Range){fmin(range->low, value), fmax(range->high, value)};
}

Range range_pad(Range range, double fraction)
{
    if (!(range.high > range.low))
        return isfinite(range.low) ? (Range){range.low - 1, range.low + 1} : (Range){0, 1};
    const double margin = fraction * (range.high - range.low);
    return (Range){range.low - margin, range.high + margin};
}

double range_step(Range range)
{
    const double rough = (range.high - range.low) / 5, power = pow(10, floor(log10(rough))), ratio = rough / power;
    return power * (ratio < 1.5 ? 1 : ratio < 3.3 ? 2 : ratio < 7 ? 5 : 10);
}

Dot axes_dot(const Axes *axes, double x, double y)
{
    const double across = (x - axes->x.low) / (axes->x.high - axes->x.low);
    const double down = (axes->y.high - y) / (axes->y.high - axes->y.low);
    return (Dot){axes->corner.x + across * (axes->opposite.x - axes->corner.x),
                 axes->corner.y + down * (axes->opposite.y - axes->corner.y)};
}

void axes_number(FILE *stream, Dot at, const char *anchor, double value)
{
    char digits[32];
    snprintf(digits, sizeof digits, "%.4g", fabs(value));
    char *exponent = strchr(digits, 'e');
    if (!exponent) {
        svg_text(stream, at, anchor, "%s%s", MINUS(value), digits);
        return;
    }
    *exponent = 0;
    const long power = strtol(exponent + 1, NULL, 10);
    svg_text(stream, at, anchor, "%s%s&#183;" POWER, MINUS(value), digits, MINUS(power), labs(power));
}

/* Returns how many ticks there are. */
static int find_ticks(double *ticks, Range range, double step)
{
    const double first = ceil(range.low / step);
    int count = 0;
    for (; count < MOST_TICKS && (first + count) * step <= range.high; count++)
        ticks[count] = (first + count) * step;
    return count;
}

/* A logarithmic scale of few decades gets round values, and otherwise powers of ten. */
void axes_draw_y(FILE *stream, const Axes *axes)
{
    const bool powers = axes->logarithmic && axes->y.high - axes->y.low >= 1.5, plain = axes->logarithmic && !powers;
    const Range range = plain ? (Range){pow(10, axes->y.low), pow(10, axes->y.high)} : axes->y;
    double ticks[MOST_TICKS];
    const int count = find_ticks(ticks, range, powers ? ceil(range_step(range)) : range_step(range));
    for (int i = 0; i < count; i++) {
        const Dot at = axes_dot(axes, axes->x.low, plain ? log10(ticks[i]) : ticks[i]), label = {at.x - 2 * TICK, at.y};
        svg_line(stream, at, (Dot){at.x - TICK, at.y}, SVG_STROKE(SVG_INK, 0.7));
        if (powers)
            svg_text(stream, label, "end", POWER, MINUS(ticks[i]), labs(lround(ticks[i])));
        else
            axes_number(stream, label, "end", ticks[i]);
    }
    svg_rectangle(stream, axes->corner, axes->opposite, SVG_STROKE(SVG_INK, 0.7));
}

void axes_draw_x(FILE *stream, const Axes *axes)
{
    double ticks[MOST_TICKS];
    const int count = find_ticks(ticks, axes->x, range_step(axes->x));
    for (int i = 0; i < count; i++) {
        const Dot at = axes_dot(axes, ticks[i], axes->y.low);
        svg_line(stream, at, (Dot){at.x, at.y + TICK}, SVG_STROKE(SVG_INK, 0.7));
        axes_number(stream, (Dot){at.x, at.y + 3.5 * TICK}, "middle", ticks[i]);
    }
}

Axes axes_fit(Dot corner, Dot opposite, Range x, Range y)
{
    const double width = opposite.x - corner.x, height = opposite.y - corner.y;
    const double unit = fmax((x.high - x.low) / width, (y.high - y.low) / height) / 2;
    const Dot middle = {(x.low + x.high) / 2, (y.low + y.high) / 2};
    return (Axes){corner,
                  opposite,
                  {middle.x - unit * width, middle.x + unit * width},
                  {middle.y - unit * height, middle.y + unit * height},
                  false};
}
