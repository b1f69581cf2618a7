/* The level set of V in an orthographic view, painted from the back to the front. */
#include "report/plots.h"

#include <math.h>
#include <stdlib.h>

#include "report/solid.h"

enum { FACETS = 1100, EDGE_PIECES = 48, HEIGHT = 420, MARGIN = 34 };
static const double AXIS_LENGTH = 1.4, ELEVATION = 0.38, TURN = -0.3;

typedef struct {
    FILE *stream;
    const Scene *scene;
    Vector units; /* the extent of the surface along each axis, which is drawn as 1 */
    Vector right;
    Vector up;
    Vector toward; /* the viewer */
    Axes axes;
} View;

typedef struct {
    Triangle triangle;
    double depth;
} Facet;

static Vector on_surface(const View *view, Vector direction)
{
    const double rim = scene_rim(view->scene, direction.x);
    for (int i = 0; i < 3; i++)
        direction.x[i] *= rim / view->units.x[i];
    return direction;
}

static Dot project(const View *view, Vector v)
{
    return axes_dot(&view->axes, solid_dot(v, view->right), solid_dot(v, view->up));
}

static Vector axis(int i, double length)
{
    Vector v = {{0}};
    v.x[i] = length;
    return v;
}

static void measure(View *view, const Triangle *mesh, int count)
{
    Range extents[3] = {{0, 0}, {0, 0}, {0, 0}};
    view->units = (Vector){{1, 1, 1}};
    for (int k = 0; k < 3 * count; k++) {
        const Vector v = on_surface(view, mesh[k / 3].corners[k % 3]);
        for (int i = 0; i < 3; i++)
            range_include(extents + i, fabs(v.x[i]));
    }
    view->units = (Vector){{extents[0].high, extents[1].high, extents[2].high}};
}

static void aim(View *view, Vector centre, const Triangle *mesh, int count)
{
    const bool upright = hypot(centre.x[0], centre.x[1]) < 0.1;
    const double azimuth = (upright ? M_PI / 4 : atan2(centre.x[1], centre.x[0])) + TURN;
    view->toward = (Vector){{cos(azimuth) * cos(ELEVATION), sin(azimuth) * cos(ELEVATION), sin(ELEVATION)}};
    view->right = (Vector){{-sin(azimuth), cos(azimuth), 0}};
    view->up = solid_cross(view->toward, view->right);
    Range across = {0, 0}, upwards = {0, 0};
    for (int k = -3; k < 3 * count; k++) {
        const Vector v = k < 0 ? axis(k + 3, AXIS_LENGTH) : on_surface(view, mesh[k / 3].corners[k % 3]);
        range_include(&across, solid_dot(v, view->right));
        range_include(&upwards, solid_dot(v, view->up));
    }
    view->axes = axes_fit((Dot){MARGIN, MARGIN}, (Dot){SVG_WIDTH - MARGIN, HEIGHT - MARGIN}, across, upwards);
}

static int compare_depths(const void *a, const void *b)
{
    const double first = ((const Facet *)a)->depth, second = ((const Facet *)b)->depth;
    return (first > second) - (first < second);
}

static void paint(const View *view, const Triangle *triangle)
{
    static const double dark[] = {0, 104, 78}, bright[] = {204, 240, 226};
    const Vector *v = triangle->corners;
    const Vector normal = solid_unit(solid_cross(solid_mix(1, v[1], -1, v[0]), solid_mix(1, v[2], -1, v[0])));
    const Vector light = solid_unit(solid_mix(1, solid_mix(-0.5, view->right, 0.75, view->up), 0.8, view->toward));
    const double facing = solid_dot(normal, view->toward) < 0 ? -1 : 1;
    const double shade = pow(fmax(0, 0.5 + 0.5 * facing * solid_dot(normal, light)), 3);
    long colour = 0;
    for (int i = 0; i < 3; i++)
        colour = 256 * colour + lround(dark[i] + shade * (bright[i] - dark[i]));
    char style[48];
    snprintf(style, sizeof style, "fill=\"#%06lx\" stroke=\"#%06lx\"", colour & 0xffffff, colour & 0xffffff);
    svg_polygon(view->stream, (Dot[]){project(view, v[0]), project(view, v[1]), project(view, v[2])}, 3, style);
}

static void draw_facets(const View *view, const Triangle *mesh, int count)
{
    Facet *facets = ZEROS(Facet, count);
    for (int k = 0; k < count; k++)
        for (int i = 0; i < 3; i++) {
            facets[k].triangle.corners[i] = on_surface(view, mesh[k].corners[i]);
            facets[k].depth += fmax(solid_dot(facets[k].triangle.corners[i], view->toward), -1e9);
        }
    qsort(facets, (size_t)count, sizeof *facets, compare_depths);
    fputs("<g opacity=\"0.86\" stroke-width=\"0.6\">\n", view->stream);
    for (int k = 0; k < count; k++)
        paint(view, &facets[k].triangle);
    fputs("</g>\n", view->stream);
    flint_free(facets);
}

/* Where the surface meets a wall, and the cone's edge that leads there. */
static void draw_edge(const View *view, const Edge *edge, bool behind)
{
    Dot dots[EDGE_PIECES + 1];
    for (int i = 0; i <= EDGE_PIECES; i++)
        dots[i] = project(view, on_surface(view, solid_mix(EDGE_PIECES - i, edge->ends[0], i, edge->ends[1])));
    for (int end = 0; behind && end < 2; end++)
        if (solid_walls_at(&view->scene->dynamics->walls, edge->ends[end]) > 1)
            svg_line(view->stream, project(view, axis(0, 0)), dots[end ? EDGE_PIECES : 0], SVG_STROKE(SVG_INK, 0.8));
    if (!behind)
        svg_curve(view->stream, dots, EDGE_PIECES + 1, SVG_STROKE(SVG_INK, 1));
}

static void draw_axis(const View *view, int i)
{
    const Dot origin = project(view, axis(i, 0)), tip = project(view, axis(i, AXIS_LENGTH));
    svg_line(view->stream, origin, tip, SVG_STROKE(SVG_INK, 0.8));
    svg_arrow(view->stream, origin, tip, 8, SVG_INK);
}

/* The axis's name, and one mark at a round number just past the surface. */
static void label_axis(const View *view, int i)
{
    const Dot tip = project(view, axis(i, AXIS_LENGTH));
    svg_variable(view->stream, (Dot){tip.x, tip.y + (i == 2 ? -14 : 14)}, view->scene->report->system->variables[i]);

    const double extent = view->units.x[i], step = range_step((Range){0, extent / 2});
    const double value = step * ceil(1.02 * extent / step);
    const Dot at = project(view, axis(i, value / extent));
    svg_circle(view->stream, at, 1.8, SVG_FILL(SVG_INK));
    axes_number(view->stream, i == 2 ? (Dot){at.x - 7, at.y} : (Dot){at.x + (tip.x < at.x ? 16 : -8), at.y + 14},
                i == 2 ? "end" : "middle", value);
}

void plot_surface(FILE *stream, const Scene *scene)
{
    Solid solid;
    solid_init(&solid, &scene->dynamics->walls);
    int count;
    Triangle *mesh = solid_mesh(&count, &solid, solid.pointed ? FACETS : 2 * FACETS);
    View view = {.stream = stream, .scene = scene};
    measure(&view, mesh, count);
    aim(&view, solid.centre, mesh, count);
    svg_begin(stream, HEIGHT + SVG_LEGEND_HEIGHT, "A level set of V");
    for (int i = 0; i < 3; i++)
        draw_axis(&view, i);
    for (int i = 0; i < solid.edge_count; i++)
        draw_edge(&view, solid.edges + i, true);
    draw_facets(&view, mesh, count);
    for (int i = 0; i < solid.edge_count; i++)
        draw_edge(&view, solid.edges + i, false);
    for (int i = 0; i < 3; i++)
        label_axis(&view, i);
    char label[64];
    snprintf(label, sizeof label, "V = %.4g%s", scene->level, scene->report->system->m > 0 ? ", inside the cone" : "");
    svg_legend(stream, &(Dot){0, HEIGHT + 14}, SVG_FILL("#7fc0aa"), label);
    svg_end(stream);
    flint_free(mesh);
    solid_clear(&solid);
}
