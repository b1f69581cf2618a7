/* Level sets, walls, switching lines and trajectories in a plane. */
#include "report/plots.h"

#include <math.h>
#include <stdlib.h>

#include "report/ink.h"
#include "report/outline.h"

enum {
    CELLS = 120,
    BASIN_CELLS = 36,
    LEVELS = 4,
    DRAWN_CYCLES = 3,
    WALL_PIECES = 200,
    SEAM_SAMPLES = 1440,
    MOST_SEAMS = 128,
    MOST_CONTACTS = 24
};

#define STYLE_REGION "fill=\"#c4e8da\" stroke=\"" SVG_GREEN "\" stroke-width=\"1.6\""
#define STYLE_BASIN "fill=\"#e3e0f3\" stroke=\"#8a7fc4\" stroke-width=\"0.9\""
#define STYLE_SWITCHING SVG_STROKE("#8f4a78", 1.1) " stroke-dasharray=\"5 4\""

typedef struct {
    FILE *stream;
    const Plane *plane;
    const Scene *scene;
    Coverage *coverage;
    double level; /* that is being traced */
    int contact;  /* likewise */
    bool has_basin, has_seams, has_switching, slides;
    Tally tally;
} Drawing;

static bool is_below_level(double x, double y, void *data)
{
    const Drawing *drawing = data;
    return scene_function(drawing->scene, plane_point(drawing->plane, x, y)) < drawing->level;
}

static bool is_in_contact(double x, double y, void *data)
{
    const Drawing *drawing = data;
    return scene_contact_pushes(drawing->scene, drawing->contact, plane_point(drawing->plane, x, y));
}

static bool is_attracted(double x, double y, void *data)
{
    const Drawing *drawing = data;
    return coverage_attracts(drawing->coverage, plane_point(drawing->plane, x, y));
}

/* Returns whether any of it lies within the frame. */
static bool draw_set(Drawing *drawing, Membership *holds, const char *style)
{
    const Axes *axes = &drawing->plane->axes;
    Outline outline;
    bool shows = false;
    outline_init(&outline, axes, CELLS, holds, drawing);
    for (const Dot *dot = outline.dots; dot < outline.dots + outline.count; dot++)
        shows = shows || (dot->x > axes->corner.x && dot->x < axes->opposite.x && dot->y > axes->corner.y &&
                          dot->y < axes->opposite.y);
    svg_curve(drawing->stream, outline.dots, outline.count, style);
    outline_clear(&outline);
    return shows;
}

static void draw_basin(Drawing *drawing, Coverage *coverage)
{
    Outline outline;
    drawing->coverage = coverage;
    outline_init(&outline, &drawing->plane->axes, BASIN_CELLS, is_attracted, drawing);
    drawing->has_basin = !coverage_is_spent(coverage);
    if (drawing->has_basin)
        svg_curve(drawing->stream, outline.dots, outline.count, STYLE_BASIN);
    outline_clear(&outline);
}

/* The values below `top` that the function takes on a grid of the state space, rising. Returns how many there are. */
static int sample_values(double *values, const Drawing *drawing, double top)
{
    const Axes *axes = &drawing->plane->axes;
    int count = 0;
    for (int k = 0; k < CELLS * CELLS; k++) {
        const int column = k % CELLS, row = k / CELLS;
        const double *z =
            plane_point(drawing->plane, axes->x.low + (axes->x.high - axes->x.low) * (column + 0.5) / CELLS,
                        axes->y.low + (axes->y.high - axes->y.low) * (row + 0.5) / CELLS);
        values[count] = scene_function(drawing->scene, z);
        count += values[count] < top && dynamics_contains(drawing->scene->dynamics, scene_state(drawing->scene, z));
    }
    vector_sort(values, count);
    return count;
}

/* The sets below the levels have areas like those of evenly spaced circles. */
static void draw_levels(Drawing *drawing)
{
    const Scene *scene = drawing->scene;
    const double top = !scene->stable ? 0 : scene->on_level ? scene->level : INFINITY;
    const int steps = scene->on_level ? LEVELS : LEVELS + 1;
    drawing->level = top;
    if (isfinite(top))
        draw_set(drawing, is_below_level,
                 !scene->stable                 ? STYLE_NEGATIVE
                 : scene->report->result->local ? STYLE_REGION
                                                : STYLE_LEVEL);
    double *values = ZEROS(double, CELLS *CELLS);
    const int count = sample_values(values, drawing, top);
    for (int step = 1; step < steps && count > 0; step++) {
        const int rank = (count - 1) * step * step / (steps * steps);
        drawing->level = values[scene->stable ? rank : count - 1 - rank];
        draw_set(drawing, is_below_level, STYLE_LEVEL);
    }
    flint_free(values);
}

static void draw_seams(Drawing *drawing)
{
    const FunctionView *function = &drawing->scene->report->function;
    const Plane *plane = drawing->plane;
    Dot dots[3 * MOST_SEAMS];
    int count = 0;
    for (slong i = 0, last = 0; i < SEAM_SAMPLES; i++) {
        const double *z = plane_direction(plane, ((double)i + 0.5) / SEAM_SAMPLES);
        const slong piece = function->kind->piece(function, z);
        if (i > 0 && piece != last) {
            if (count == 3 * MOST_SEAMS)
                return;
            z = plane_direction(plane, (double)i / SEAM_SAMPLES);
            dots[count++] = plane_dot(plane, z, 0);
            dots[count++] = plane_dot(plane, z, 3);
            dots[count++] = (Dot){NAN, NAN};
        }
        last = piece;
    }
    drawing->has_seams = count > 0;
    svg_curve(drawing->stream, dots, count, STYLE_CELL);
}

static void draw_switching_lines(Drawing *drawing)
{
    const int count = drawing->scene->dynamics->contacts.m;
    for (drawing->contact = 0; drawing->contact < count && count <= MOST_CONTACTS; drawing->contact++)
        drawing->has_switching = draw_set(drawing, is_in_contact, STYLE_SWITCHING) || drawing->has_switching;
}

static void draw_wall(Drawing *drawing, Corner from, Dot to)
{
    Dot dots[WALL_PIECES + 1];
    for (int i = 0; i <= WALL_PIECES; i++) {
        const Dot dot = {from.dot.x + (to.x - from.dot.x) * i / WALL_PIECES,
                         from.dot.y + (to.y - from.dot.y) * i / WALL_PIECES};
        const bool pushes =
            i % WALL_PIECES > 0 && scene_wall_pushes(drawing->scene, from.wall, plane_point_at(drawing->plane, dot));
        dots[i] = pushes ? dot : (Dot){NAN, NAN};
        drawing->slides = drawing->slides || pushes;
    }
    svg_curve(drawing->stream, dots, WALL_PIECES + 1, STYLE_SLIDING);
    svg_line(drawing->stream, from.dot, to, STYLE_WALL);
}

/* Paints over all that lies outside the state space, and then draws its walls. */
static void draw_walls(Drawing *drawing)
{
    int count;
    Corner *corners = plane_polygon(&count, drawing->plane);
    const Dot around[] = {{0, 0}, {SVG_WIDTH, 0}, {SVG_WIDTH, SVG_WIDTH}, {0, SVG_WIDTH}, {NAN, NAN}};
    const int first = sizeof around / sizeof *around;
    Dot *dots = ZEROS(Dot, first + count);
    for (int k = 0; k < first + count; k++)
        dots[k] = k < first ? around[k] : corners[k - first].dot;
    svg_polygon(drawing->stream, dots, first + count, SVG_FILL("#ffffff") " fill-rule=\"evenodd\"");
    for (int k = 0; k < count; k++)
        if (corners[k].wall >= 0)
            draw_wall(drawing, corners[k], corners[(k + 1) % count].dot);
    flint_free(dots);
    flint_free(corners);
}

/* Starts lie on the rim while trajectories run in from there, and otherwise at scattered distances. A few lie beyond
 * the rim of a region. A single one that winds in slowly fills the picture. */
static void trace(TrackList *tracks, const Plane *plane)
{
    const Scene *scene = plane->scene;
    const int count = scene->report->witness.kind == WITNESS_SCHEDULE ? 0
                      : plane->angles.high - plane->angles.low > 2    ? 12
                                                                      : 8;
    for (int i = 0; i < count && !(scene->stable && i > 0 && tracks->items->is_long); i++) {
        const bool on_rim = scene->stable && (tracks->count == 0 || tracks->items->has_arrived);
        tracks_add(tracks, plane_direction(plane, (i + 0.5) / count), on_rim ? 1 : 0.95 - 0.75 * (3 * i % 8) / 7);
    }
    for (int i = 0; scene->report->result->local && !tracks->items->is_long && i < count; i += 2) {
        const double *z = plane_direction(plane, (i + 1.0) / count), beyond = 1.25;
        if (beyond * scene_rim(scene, z) < scene_exit(scene, z))
            tracks_add(tracks, z, beyond);
    }
}

static void draw_tracks(FILE *stream, const Plane *plane, const TrackList *tracks)
{
    const Witness *witness = &plane->scene->report->witness;
    const double period = spells_period(witness->spells, witness->spell_count);
    Ink ink = {0};
    Dot dots[TRACK_POINTS] = {{0}};
    for (const Track *track = tracks->items; track < tracks->items + tracks->count; track++) {
        for (int i = 0; i < track->count; i++)
            dots[i] = plane_dot(plane, track->points + (size_t)i * plane->scene->n,
                                period > 0 && track->times[i] > DRAWN_CYCLES * period ? NAN : 1);
        if (!(track->witness && report_has_ray(plane->scene->report)))
            ink_draw_track(stream, &ink, dots, track);
    }
}

/* In a general system the ray is a witness near the equilibrium only. */
static void draw_ray(FILE *stream, const Plane *plane)
{
    const Report *report = plane->scene->report;
    const double *ray = report->witness.direction;
    const bool is_short = report->system->kind == SYSTEM_GENERAL;
    const double rim = scene_rim(plane->scene, ray) / (is_short ? 4 : 1);
    const Dot centre = plane_dot(plane, ray, 0);
    svg_line(stream, centre, plane_dot(plane, ray, is_short ? rim : 3 * rim), STYLE_WITNESS);
    for (int i = is_short ? 4 : 1; i <= 4; i++) {
        const Dot at = plane_dot(plane, ray, rim * i / 4);
        if (report->result->verdict == VERDICT_UNSTABLE)
            svg_arrow(stream, centre, at, 14, SVG_RED);
        else
            svg_circle(stream, at, 4, SVG_FILL(SVG_RED));
    }
}

static void draw_frame(FILE *stream, const Plane *plane)
{
    const Axes *axes = &plane->axes;
    char *const *names = plane->scene->report->system->variables;
    axes_draw_y(stream, axes);
    axes_draw_x(stream, axes);
    svg_variable(stream, (Dot){(axes->corner.x + axes->opposite.x) / 2, PLANE_BOTTOM + 32},
                 names[plane->scene->states[0]]);
    fprintf(stream, "<g transform=\"rotate(-90 10 %d)\">", PLANE_BOTTOM / 2 + 7);
    svg_variable(stream, (Dot){10, PLANE_BOTTOM / 2.0 + 7}, names[plane->scene->states[1]]);
    fputs("</g>\n", stream);
}

/* Returns the height of the figure. */
static double draw_legend(const Drawing *drawing, bool has_tracks)
{
    const Report *report = drawing->scene->report;
    const bool has_w = report->witness.kind == WITNESS_FUNCTION;
    char region[64] = "proved region of attraction";
    if (drawing->tally.attracted > 0)
        snprintf(region, sizeof region, "proved region, about %d%% of the basin here", tally_percent(drawing->tally));
    const struct {
        bool shown;
        const char *style, *text;
    } entries[] = {{report->result->local, STYLE_REGION, region},
                   {drawing->has_basin, STYLE_BASIN, "simulated basin"},
                   {has_tracks && !report->witness.spells, STYLE_TRACK, "trajectories"},
                   {report->function.kind, STYLE_LEVEL, has_w ? "level sets of W" : "level sets of V"},
                   {drawing->slides, STYLE_SLIDING, "sliding wall"},
                   {drawing->has_switching, STYLE_SWITCHING, "switching lines"},
                   {drawing->has_seams, STYLE_CELL, "seams of the pieces"},
                   {has_tracks && report_has_witness(report), STYLE_WITNESS, plot_witness_name(report)},
                   {has_w, STYLE_NEGATIVE, "W is negative"}};
    Dot cursor = {0, PLANE_BOTTOM + 56};
    for (size_t i = 0; i < sizeof entries / sizeof *entries; i++)
        if (entries[i].shown)
            svg_legend(drawing->stream, &cursor, entries[i].style, entries[i].text);
    return cursor.y + 14;
}

static void draw_ground(Drawing *drawing, Coverage *coverage)
{
    const Axes *axes = &drawing->plane->axes;
    const FunctionView *function = &drawing->scene->report->function;
    svg_rectangle(drawing->stream, axes->corner, axes->opposite, STYLE_CONE);
    if (coverage)
        draw_basin(drawing, coverage);
    if (function->kind)
        draw_levels(drawing);
    if (function->kind && function->kind->piece)
        draw_seams(drawing);
    draw_switching_lines(drawing);
    draw_walls(drawing);
}

/* The height of the legend is known only at the end, so the drawing is held back until then. */
void plot_plane(FILE *stream, const Plane *plane, TrackList *tracks, Coverage *coverage, Tally tally)
{
    const Scene *scene = plane->scene;
    char *body;
    size_t size;
    Drawing drawing = {.stream = open_memstream(&body, &size), .plane = plane, .scene = scene, .tally = tally};
    svg_begin_clip(drawing.stream, plane->axes.corner, plane->axes.opposite);
    draw_ground(&drawing, coverage);
    if (tracks) {
        trace(tracks, plane);
        draw_tracks(drawing.stream, plane, tracks);
    }
    if (tracks && report_has_ray(scene->report))
        draw_ray(drawing.stream, plane);
    svg_circle(drawing.stream, plane_dot(plane, plane->z, 0), 4, SVG_FILL(SVG_INK) " stroke=\"#ffffff\"");
    svg_end(drawing.stream);
    draw_frame(drawing.stream, plane);
    const double height = draw_legend(&drawing, tracks);
    fclose(drawing.stream);
    svg_begin(stream, height, tracks ? "Phase portrait" : "A section through the equilibrium");
    fputs(body, stream);
    svg_end(stream);
    free(body);
}
