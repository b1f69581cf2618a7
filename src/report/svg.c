#include "report/svg.h"

#include <math.h>
#include <stdarg.h>
#include <string.h>

#include "report/formula.h"

static const double FAR = 1e5, LEAST_STEP = 0.8, LETTER_WIDTH = 6.5;
enum { LEGEND_MARGIN = 24, LEGEND_LINE = 18, SWATCH = 20, MOST_ARROWS = 2, ARROW_SPACING = 170 };

/* Renderers fail on huge coordinates and on NaN. */
static double tame(double value)
{
    return fmax(-FAR, fmin(value, FAR));
}

static bool is_finite(Dot dot)
{
    return isfinite(dot.x) && isfinite(dot.y);
}

static double distance_between(Dot a, Dot b)
{
    return hypot(a.x - b.x, a.y - b.y);
}

void svg_begin(FILE *stream, double height, const char *title)
{
    fprintf(stream,
            "<svg xmlns=\"http://www.w3.org/2000/svg\" role=\"img\" aria-label=\"%s\" width=\"%d\" height=\"%.0f\" "
            "viewBox=\"0 0 %d %.0f\" font-family=\"'STIX Two Text', 'Times New Roman', serif\" font-size=\"13\" "
            "fill=\"" SVG_INK "\" stroke-linejoin=\"round\" stroke-linecap=\"round\">\n",
            title, SVG_WIDTH, height, SVG_WIDTH, height);
    svg_rectangle(stream, (Dot){0, 0}, (Dot){SVG_WIDTH, height}, SVG_FILL("#ffffff"));
}

void svg_end(FILE *stream)
{
    fputs("</svg>\n", stream);
}

static void write_box(FILE *stream, const char *element, Dot corner, Dot opposite)
{
    fprintf(stream, "<%s x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\"", element,
            tame(fmin(corner.x, opposite.x)), tame(fmin(corner.y, opposite.y)), tame(fabs(opposite.x - corner.x)),
            tame(fabs(opposite.y - corner.y)));
}

void svg_begin_clip(FILE *stream, Dot corner, Dot opposite)
{
    write_box(stream, "svg", corner, opposite);
    fprintf(stream, " viewBox=\"%.1f %.1f %.1f %.1f\">\n", corner.x, corner.y, opposite.x - corner.x,
            opposite.y - corner.y);
}

void svg_rectangle(FILE *stream, Dot corner, Dot opposite, const char *style)
{
    write_box(stream, "rect", corner, opposite);
    fprintf(stream, " %s/>\n", style);
}

void svg_circle(FILE *stream, Dot centre, double radius, const char *style)
{
    fprintf(stream, "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"%.1f\" %s/>\n", tame(centre.x), tame(centre.y), radius, style);
}

/* Dots too close to the last one to be seen are left out. */
static void write_path(FILE *stream, const Dot *dots, int count, bool closed, const char *style)
{
    fputs("<path d=\"", stream);
    const Dot *last = NULL;
    for (const Dot *dot = dots; dot < dots + count; dot++) {
        if (!is_finite(*dot)) {
            last = NULL;
        } else if (!last || count <= 4 || dot == dots + count - 1 || distance_between(*dot, *last) > LEAST_STEP) {
            fprintf(stream, "%c%.1f %.1f", last ? 'L' : 'M', tame(dot->x), tame(dot->y));
            last = dot;
        }
    }
    fprintf(stream, "%s\" %s/>\n", closed && last ? "Z" : "", style);
}

void svg_polygon(FILE *stream, const Dot *dots, int count, const char *style)
{
    write_path(stream, dots, count, true, style);
}

void svg_curve(FILE *stream, const Dot *dots, int count, const char *style)
{
    write_path(stream, dots, count, false, style);
}

void svg_line(FILE *stream, Dot from, Dot to, const char *style)
{
    svg_curve(stream, (Dot[]){from, to}, 2, style);
}

void svg_arrow(FILE *stream, Dot from, Dot tip, double size, const char *colour)
{
    const double scale = size / distance_between(from, tip);
    const double x = scale * (tip.x - from.x), y = scale * (tip.y - from.y);
    const Dot dots[] = {tip,
                        {tip.x - x + 0.38 * y, tip.y - y - 0.38 * x},
                        {tip.x - 0.75 * x, tip.y - 0.75 * y},
                        {tip.x - x - 0.38 * y, tip.y - y + 0.38 * x}};
    char style[32];
    snprintf(style, sizeof style, SVG_FILL("%s"), colour);
    if (is_finite(dots[1]))
        svg_polygon(stream, dots, 4, style);
}

void svg_curve_arrow(FILE *stream, const Dot *dots, int count, double distance, const char *colour)
{
    double length = 0;
    for (int i = 1; i < count; i++)
        length += fmax(0, distance_between(dots[i - 1], dots[i]));
    double left = fmin(distance, length / 2 + 4);
    for (int i = 1, arrows = 0; length > 14 && i < count && arrows < MOST_ARROWS; i++) {
        const Dot a = dots[i - 1], b = dots[i];
        const double step = fmax(0, distance_between(a, b));
        if (step >= left) {
            svg_arrow(stream, a, (Dot){a.x + (b.x - a.x) * left / step, a.y + (b.y - a.y) * left / step}, 9, colour);
            left = step + ARROW_SPACING;
            arrows++;
        }
        left -= step;
    }
}

void svg_text(FILE *stream, Dot at, const char *anchor, const char *format, ...)
{
    fprintf(stream, "<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\">", tame(at.x), tame(at.y + 4), anchor);
    va_list arguments;
    va_start(arguments, format);
    vfprintf(stream, format, arguments);
    va_end(arguments);
    fputs("</text>\n", stream);
}

/* The model allows only letters, digits and _ in a name. */
void svg_variable(FILE *stream, Dot at, const char *name)
{
    const int stem = formula_stem_length(name);
    svg_text(stream, at, "middle",
             "<tspan font-style=\"italic\" font-size=\"15\">%.*s</tspan><tspan dy=\"3\" font-size=\"11\">%s</tspan>",
             stem, name, name + stem);
}

void svg_legend(FILE *stream, Dot *cursor, const char *style, const char *text)
{
    const double width = SWATCH + 6 + LETTER_WIDTH * (double)strlen(text);
    cursor->x = fmax(cursor->x, LEGEND_MARGIN);
    if (cursor->x + width > SVG_WIDTH)
        *cursor = (Dot){LEGEND_MARGIN, cursor->y + LEGEND_LINE};
    const Dot at = *cursor;
    if (strstr(style, "fill=\"none\""))
        svg_line(stream, at, (Dot){at.x + SWATCH, at.y}, style);
    else
        svg_rectangle(stream, (Dot){at.x, at.y - 5}, (Dot){at.x + SWATCH, at.y + 5}, style);
    svg_text(stream, (Dot){at.x + SWATCH + 6, at.y}, "start", "%s", text);
    cursor->x += width + 14;
}
