#include "report/plots.h"

#include <math.h>

#include "report/ink.h"

enum { SAMPLES = 360, LEVELS = 4, WALL_PIECES = 200, BOTTOM = 378 };

#define STYLE_REGION SVG_FILL("#dcf1ea")

/* Angles are measured after dividing each state by its unit, so that a thin level set is sampled evenly. */
typedef struct {
    FILE *stream;
    Scene *scene;
    Axes axes;
    double units[2];
    Range angles; /* of the cone */
} Plane;

static void find_angles(Plane *plane)
{
    const Walls *walls = &plane->scene->simulation.dynamics.walls;
    plane->angles = (Range){0, 2 * M_PI};
    for (int wall = 0; wall < walls->m; wall++) {
        const double *normal = walls->normals + 2 * (size_t)wall;
        double angle = atan2(normal[1] * plane->units[1], normal[0] * plane->units[0]);
        if (wall == 0)
            plane->angles = (Range){angle - M_PI / 2, angle + M_PI / 2};
        const double middle = (plane->angles.low + plane->angles.high) / 2;
        angle = middle + remainder(angle - middle, 2 * M_PI);
        plane->angles = (Range){fmax(plane->angles.low, angle - M_PI / 2), fmin(plane->angles.high, angle + M_PI / 2)};
    }
}

/* From one wall at 0 to the other at 1. */
static void direction_at(double *x, const Plane *plane, double fraction)
{
    const double angle = plane->angles.low + fraction * (plane->angles.high - plane->angles.low);
    x[0] = plane->units[0] * (fabs(cos(angle)) < 1e-14 ? 0 : cos(angle));
    x[1] = plane->units[1] * (fabs(sin(angle)) < 1e-14 ? 0 : sin(angle));
}

static Dot dot_at(const Plane *plane, const double *x, double scale)
{
    return axes_dot(&plane->axes, scale * x[0], scale * x[1]);
}

/* The window holds the rim. Its scales are equal unless that would flatten the picture. */
static void choose_window(Plane *plane)
{
    Range ranges[2];
    for (int pass = 0; pass < 4; pass++) {
        find_angles(plane);
        ranges[0] = ranges[1] = (Range){0, 0};
        for (int i = 0; i <= SAMPLES; i++) {
            double x[2];
            direction_at(x, plane, (double)i / SAMPLES);
            for (int j = 0; j < 2; j++)
                range_include(ranges + j, x[j] * scene_rim(plane->scene, x));
        }
        for (int j = 0; j < 2; j++) {
            ranges[j] = range_pad(ranges[j], 0.07);
            plane->units[j] = ranges[j].high - ranges[j].low;
        }
    }
    const double longer = fmax(plane->units[0], plane->units[1]);
    for (int j = 0; j < 2; j++)
        if (plane->units[j] > longer / 2) {
            const double spare = longer - plane->units[j], below = ranges[j].low < -0.1 * longer ? spare / 2 : 0;
            ranges[j] = (Range){ranges[j].low - below, ranges[j].high + spare - below};
        }
    plane->axes = (Axes){{62, 14}, {SVG_WIDTH - 14, BOTTOM}, ranges[0], ranges[1], false};
    find_angles(plane);
}

/* The directions of the cone, or only those where the function is negative, out to beyond the window. */
static void fill_directions(const Plane *plane, bool negative_only, const char *style)
{
    Dot dots[SAMPLES + 2] = {axes_dot(&plane->axes, 0, 0)};
    for (int i = 0; i <= SAMPLES; i++) {
        double x[2];
        direction_at(x, plane, (double)i / SAMPLES);
        dots[i + 1] = dot_at(plane, x, negative_only && !(scene_function(plane->scene, x) < 0) ? 0 : 3);
    }
    svg_polygon(plane->stream, dots, SAMPLES + 2, style);
}

static void draw_level(const Plane *plane, double value, double shrink, bool filled)
{
    Dot dots[SAMPLES + 2] = {axes_dot(&plane->axes, 0, 0)};
    for (int i = 0; i <= SAMPLES; i++) {
        double x[2];
        direction_at(x, plane, (double)i / SAMPLES);
        dots[i + 1] = dot_at(plane, x, shrink * scene_reach(plane->scene, x, value));
    }
    if (filled)
        svg_polygon(plane->stream, dots, SAMPLES + 2, STYLE_REGION);
    svg_curve(plane->stream, dots + 1, SAMPLES + 1, STYLE_LEVEL);
}

static void draw_levels(const Plane *plane)
{
    const Scene *scene = plane->scene;
    double value = scene->level;
    if (!scene->stable) {
        const double *witness = scene->report->witness.direction, scale = scene_rim(scene, witness);
        value = scene_function(scene, (double[]){scale * witness[0], scale * witness[1]});
        fill_directions(plane, true, STYLE_NEGATIVE);
    }
    for (int level = LEVELS; level > 0; level--)
        draw_level(plane, value, (double)level / LEVELS, level == LEVELS && scene->report->result->local);
}

/* Draws the wall at one end of the angles. Returns whether any of it slides. */
static bool draw_wall(const Plane *plane, double end)
{
    const Walls *walls = &plane->scene->simulation.dynamics.walls;
    double x[2];
    direction_at(x, plane, end);
    const int wall = walls->m > 1 && fabs(walls_gap(walls, 1, x)) < fabs(walls_gap(walls, 0, x));
    Dot dots[WALL_PIECES + 1];
    bool slides = false;
    for (int i = 0; i <= WALL_PIECES; i++) {
        const double scale = 3.0 * (i + 1e-3) / WALL_PIECES;
        const bool pushes = scene_wall_pushes(plane->scene, wall, (double[]){scale * x[0], scale * x[1]});
        dots[i] = dot_at(plane, x, pushes ? scale : NAN);
        slides = slides || pushes;
    }
    svg_curve(plane->stream, dots, WALL_PIECES + 1, STYLE_SLIDING);
    svg_line(plane->stream, dot_at(plane, x, 0), dot_at(plane, x, 3), STYLE_WALL);
    return slides;
}

/* Starts lie on the rim while trajectories run in from there, and otherwise at scattered distances. */
static void trace(const Plane *plane)
{
    Scene *scene = plane->scene;
    const int count = plane->angles.high - plane->angles.low > 2 ? 12 : 8;
    for (int i = 0; i < count; i++) {
        double x[2];
        direction_at(x, plane, (i + 0.5) / count);
        const bool on_rim = scene->stable && (scene->track_count == 0 || scene->tracks->has_arrived);
        scene_trace(scene, x, on_rim ? 1 : 0.95 - 0.75 * (3 * i % 8) / 7);
    }
}

static void draw_tracks(const Plane *plane)
{
    const Scene *scene = plane->scene;
    Ink ink = {0};
    Dot dots[TRACK_POINTS] = {{0}};
    for (const Track *track = scene->tracks; track < scene->tracks + scene->track_count; track++) {
        for (int i = 0; i < track->count; i++)
            dots[i] = dot_at(plane, track->points + 2 * (size_t)i, 1);
        if (!(track->witness && report_has_ray(scene->report)))
            ink_draw_track(plane->stream, &ink, dots, track);
    }
}

static void draw_ray(const Plane *plane)
{
    const Report *report = plane->scene->report;
    const double rim = scene_rim(plane->scene, report->witness.direction);
    const Dot origin = axes_dot(&plane->axes, 0, 0);
    svg_line(plane->stream, origin, dot_at(plane, report->witness.direction, 3 * rim), STYLE_WITNESS);
    for (int i = 1; i <= 4; i++) {
        const Dot at = dot_at(plane, report->witness.direction, rim * i / 4);
        if (report->result->verdict == VERDICT_UNSTABLE)
            svg_arrow(plane->stream, origin, at, 14, SVG_RED);
        else
            svg_circle(plane->stream, at, 4, SVG_FILL(SVG_RED));
    }
}

static void draw_legend(const Plane *plane, bool slides)
{
    const Report *report = plane->scene->report;
    Dot cursor = {0, BOTTOM + 56};
    svg_legend(plane->stream, &cursor, STYLE_TRACK, "trajectories");
    if (report->function.kind)
        svg_legend(plane->stream, &cursor, STYLE_LEVEL,
                   report_has_witness(report) ? "level sets of W" : "level sets of V");
    if (slides)
        svg_legend(plane->stream, &cursor, STYLE_SLIDING, "sliding wall");
    if (report->result->local)
        svg_legend(plane->stream, &cursor, STYLE_REGION, "proved region of attraction");
    if (report_has_witness(report))
        svg_legend(plane->stream, &cursor, STYLE_WITNESS, plot_witness_name(report));
    if (report_has_witness(report) && !report_has_ray(report))
        svg_legend(plane->stream, &cursor, STYLE_NEGATIVE, "W is negative");
}

void plot_plane(FILE *stream, Scene *scene)
{
    const Report *report = scene->report;
    Plane plane = {.stream = stream, .scene = scene, .units = {1, 1}};
    choose_window(&plane);
    trace(&plane);
    svg_begin(stream, BOTTOM + 42 + SVG_LEGEND_HEIGHT, "Phase portrait");
    svg_begin_clip(stream, plane.axes.corner, plane.axes.opposite);
    fill_directions(&plane, false, STYLE_CONE);
    if (report->function.kind)
        draw_levels(&plane);
    bool slides = false;
    for (int end = 0; end < 2 && scene->simulation.dynamics.walls.m > 0; end++)
        slides = draw_wall(&plane, end) || slides;
    draw_tracks(&plane);
    if (report_has_ray(report))
        draw_ray(&plane);
    svg_circle(stream, axes_dot(&plane.axes, 0, 0), 3, SVG_FILL(SVG_INK));
    svg_end(stream);
    axes_draw_y(stream, &plane.axes);
    axes_draw_x(stream, &plane.axes);
    svg_variable(stream, (Dot){(plane.axes.corner.x + plane.axes.opposite.x) / 2, BOTTOM + 32},
                 report->system->variables[0]);
    fprintf(stream, "<g transform=\"rotate(-90 10 %d)\">", BOTTOM / 2 + 7);
    svg_variable(stream, (Dot){10, BOTTOM / 2.0 + 7}, report->system->variables[1]);
    fputs("</g>\n", stream);
    draw_legend(&plane, slides);
    svg_end(stream);
}
