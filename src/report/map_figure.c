/* A strip for one parameter, a plane for two, and nine slices for three or four. The shades differ in lightness, and
 * one is hatched, so that they survive colour blindness and a grey printer. */
#include <math.h>

#include "report/axes.h"
#include "report/map.h"

enum { LEFT = 66, RIGHT = 14, TOP = 14, BELOW = 46, STRIP = 54, PANELS = 3, GAP = 8, CAPTION = 18 };

static const double LEAST_OUTLINED = 4; /* pixels */

static const char *const fills[] = {SVG_FILL(SVG_BLUE), SVG_FILL("#b5dcf3"), SVG_FILL("url(#unstable)"),
                                    SVG_FILL("#ffffff")};

static Range range_of(const Family *family, slong j)
{
    return (Range){fmpq_get_d(family->box.low + j), fmpq_get_d(family->box.high + j)};
}

/* `slice` places the third and the fourth parameter, as parts of their ranges. */
static bool is_in_slice(const Patch *patch, const Sheet *sheet, const double *slice)
{
    for (slong j = 2; j < FAMILY_MOST_PARAMETERS && j < sheet->family->count; j++)
        if (slice[j - 2] < patch->low[j] || slice[j - 2] >= patch->high[j])
            return false;
    return true;
}

/* One path for all patches of a shade, so that no seams show; or only for those large enough to be outlined. */
static void draw_patches(FILE *stream, const Sheet *sheet, const Axes *axes, const double *slice, Shade shade,
                         bool outlines)
{
    const Axes unit = {axes->corner, axes->opposite, {0, 1}, {0, 1}, false};
    const bool flat = sheet->family->count == 1;
    fputs("<path d=\"", stream);
    for (const Patch *patch = sheet->patches; patch < sheet->patches + sheet->count; patch++) {
        const Dot from = axes_dot(&unit, patch->low[0], flat ? 0 : patch->low[1]);
        const Dot to = axes_dot(&unit, patch->high[0], flat ? 1 : patch->high[1]);
        if (patch->shade == shade && is_in_slice(patch, sheet, slice) &&
            (!outlines || fmin(to.x - from.x, from.y - to.y) >= LEAST_OUTLINED))
            fprintf(stream, "M%.2f %.2fH%.2fV%.2fH%.2fZ", from.x, from.y, to.x, to.y, from.x);
    }
    fprintf(stream, "\" %s/>\n", outlines ? SVG_STROKE("#ffffff", 0.4) " stroke-opacity=\"0.45\"" : fills[shade]);
}

static void draw_panel(FILE *stream, const Sheet *sheet, const Axes *axes, const double *slice)
{
    for (Shade shade = 0; shade < SHADE_UNKNOWN; shade++) {
        draw_patches(stream, sheet, axes, slice, shade, false);
        draw_patches(stream, sheet, axes, slice, shade, true);
    }
    svg_rectangle(stream, axes->corner, axes->opposite, SVG_STROKE(SVG_INK, 0.7));
}

static void draw_ends(FILE *stream, const Axes *axes, bool of_x, bool of_y)
{
    if (of_x) {
        axes_number(stream, (Dot){axes->corner.x, axes->opposite.y + 11}, "start", axes->x.low);
        axes_number(stream, (Dot){axes->opposite.x, axes->opposite.y + 11}, "end", axes->x.high);
    }
    if (of_y) {
        axes_number(stream, (Dot){axes->corner.x - 5, axes->opposite.y - 5}, "end", axes->y.low);
        axes_number(stream, (Dot){axes->corner.x - 5, axes->corner.y + 5}, "end", axes->y.high);
    }
}

static void draw_slice(FILE *stream, const Sheet *sheet, const Axes *whole, int row, int column)
{
    const Family *family = sheet->family;
    const double side = (whole->opposite.x - whole->corner.x + GAP) / PANELS - GAP;
    const double slice[] = {family->count == 3 ? (row * PANELS + column + 0.5) / (PANELS * PANELS)
                                               : (column + 0.5) / PANELS,
                            (PANELS - row - 0.5) / PANELS};
    Axes axes = *whole;
    axes.corner = (Dot){whole->corner.x + column * (side + GAP), whole->corner.y + row * (side + CAPTION) + CAPTION};
    axes.opposite = (Dot){axes.corner.x + side, axes.corner.y + side};
    draw_panel(stream, sheet, &axes, slice);
    draw_ends(stream, &axes, row == PANELS - 1, column == 0);
    char caption[256];
    for (int j = 2, used = 0; j < family->count; j++) {
        const Range range = range_of(family, j);
        used += snprintf(caption + used, sizeof caption - used, "%s<tspan font-style=\"italic\">%s</tspan> = %.3g",
                         j > 2 ? ", " : "", family->names[j], range.low + slice[j - 2] * (range.high - range.low));
    }
    svg_text(stream, (Dot){axes.corner.x + side / 2, axes.corner.y - 8}, "middle", "<tspan font-size=\"11\">%s</tspan>",
             caption);
}

static void draw_legend(FILE *stream, const Sheet *sheet, double y)
{
    Dot cursor = {LEFT, y};
    for (Shade shade = 0; shade < SHADE_COUNT; shade++) {
        char style[128];
        snprintf(style, sizeof style, "%s stroke=\"" SVG_INK "\" stroke-width=\"0.5\"", fills[shade]);
        if (sheet->cells[shade])
            svg_legend(stream, &cursor, style, sheet_name(sheet, shade));
    }
}

void map_write_svg(FILE *stream, const Sheet *sheet)
{
    const Family *family = sheet->family;
    const double width = SVG_WIDTH - LEFT - RIGHT;
    const double height = family->count == 1   ? STRIP
                          : family->count == 2 ? width
                                               : width + PANELS * (CAPTION - GAP) + GAP;
    const Axes axes = {{family->count == 1 ? 2 * RIGHT : LEFT, TOP},
                       {SVG_WIDTH - RIGHT * (family->count == 1 ? 2 : 1), TOP + height},
                       range_of(family, 0),
                       range_of(family, family->count > 1),
                       false};
    svg_begin(stream, TOP + height + BELOW + SVG_LEGEND_HEIGHT, "The proved verdicts over the box of parameters");
    fputs("<defs><pattern id=\"unstable\" width=\"5\" height=\"5\" patternUnits=\"userSpaceOnUse\" "
          "patternTransform=\"rotate(45)\"><rect width=\"5\" height=\"5\" fill=\"" SVG_ORANGE "\"/>"
          "<rect width=\"1\" height=\"5\" fill=\"#8f5a00\"/></pattern></defs>\n",
          stream);
    for (int panel = 0; family->count > 2 && panel < PANELS * PANELS; panel++)
        draw_slice(stream, sheet, &axes, panel / PANELS, panel % PANELS);
    if (family->count <= 2) {
        draw_panel(stream, sheet, &axes, (const double[2]){0});
        axes_draw_x(stream, &axes);
    }
    if (family->count == 2)
        axes_draw_y(stream, &axes);
    svg_variable(stream, (Dot){(axes.corner.x + axes.opposite.x) / 2, axes.opposite.y + 32}, family->names[0]);
    if (family->count > 1) {
        fprintf(stream, "<g transform=\"translate(12 %.1f) rotate(-90)\">", TOP + height / 2);
        svg_variable(stream, (Dot){0, 0}, family->names[1]);
        fputs("</g>\n", stream);
    }
    draw_legend(stream, sheet, axes.opposite.y + BELOW + 12);
    svg_end(stream);
}
