/* The directions of a cone in three dimensions. A pointed cone is cut by a plane, which makes the orthant its simplex.
 * A cone that holds a line meets no plane in a bounded set, and gets Lambert's equal-area map of the sphere. */
#include "report/plots.h"

#include <math.h>
#include <string.h>

#include "report/cells.h"
#include "report/ink.h"
#include "report/solid.h"

enum { HEIGHT = 420, MARGIN = 34, PIECES = 96, CURVED_CELL_PIECES = 8, MOST_CELLS = 5000, FACETS = 900, STARTS = 18 };

typedef struct {
    FILE *stream;
    const Scene *scene;
    TrackList *tracks;
    Solid solid;
    Vector right;
    Vector up;
    Axes axes;
    long triangles; /* of the partition */
} Section;

static Vector vector_at(const double *x)
{
    return (Vector){{x[0], x[1], x[2]}};
}

/* Not finite near the antipode of the centre, where the map tears. */
static Dot flatten(const Section *section, Vector v)
{
    v = solid_unit(v);
    const double height = solid_dot(v, section->solid.centre);
    const double scale = section->solid.pointed ? 1 / height : height > -0.99 ? sqrt(2 / (1 + height)) : NAN;
    return (Dot){scale * solid_dot(v, section->right), scale * solid_dot(v, section->up)};
}

static Dot project(const Section *section, Vector v)
{
    const Dot flat = flatten(section, v);
    return axes_dot(&section->axes, flat.x, flat.y);
}

static Vector along(const Vector ends[2], int piece, int pieces)
{
    return solid_mix(pieces - piece, ends[0], piece, ends[1]);
}

static void aim(Section *section)
{
    const Solid *solid = &section->solid;
    const Vector upright = fabs(solid->centre.x[2]) < 0.95 ? (Vector){{0, 0, 1}} : (Vector){{0, 1, 0}};
    section->right = solid_unit(solid_cross(upright, solid->centre));
    section->up = solid_cross(solid->centre, section->right);
    const double reach = solid->edge_count == 0 ? 2 : 0;
    Range across = {-reach, reach}, upwards = across;
    for (int k = 0; k < solid->edge_count * (PIECES + 1); k++) {
        const Dot flat = flatten(section, along(solid->edges[k / (PIECES + 1)].ends, k % (PIECES + 1), PIECES));
        range_include(&across, flat.x);
        range_include(&upwards, flat.y);
    }
    section->axes = axes_fit((Dot){MARGIN, MARGIN}, (Dot){SVG_WIDTH - MARGIN, HEIGHT - MARGIN}, across, upwards);
}

static void draw_triangle(const Section *section, const Triangle *triangle, int pieces, const char *style)
{
    Dot dots[3 * PIECES];
    for (int k = 0; k < 3 * pieces; k++) {
        const Vector ends[] = {solid_unit(triangle->corners[k / pieces]),
                               solid_unit(triangle->corners[(k / pieces + 1) % 3])};
        dots[k] = project(section, along(ends, k % pieces, pieces));
    }
    svg_polygon(section->stream, dots, 3 * pieces, style);
}

static void fill_cone(const Section *section)
{
    const Solid *solid = &section->solid;
    if (solid->edge_count == 0)
        svg_circle(section->stream, axes_dot(&section->axes, 0, 0), HEIGHT / 2.0 - MARGIN, STYLE_CONE);
    for (int k = 0; solid->edge_count > 0 && k < solid->triangle_count; k++)
        draw_triangle(section, solid->triangles + k, solid->pointed ? 1 : PIECES / 4, STYLE_CONE " stroke=\"#f3f5f7\"");
}

/* The part of each small triangle on which the linear interpolant of W is negative. */
static void fill_negative(const Section *section)
{
    int count;
    Triangle *mesh = solid_mesh(&count, &section->solid, FACETS);
    for (const Triangle *triangle = mesh; triangle < mesh + count; triangle++) {
        Dot dots[6];
        int corners = 0;
        for (int i = 0; i < 3; i++) {
            const Vector a = triangle->corners[i], b = triangle->corners[(i + 1) % 3];
            const double here = scene_function(section->scene, a.x), next = scene_function(section->scene, b.x);
            if (here < 0)
                dots[corners++] = project(section, a);
            if ((here < 0) != (next < 0))
                dots[corners++] = project(section, solid_mix(fabs(next), a, fabs(here), b));
        }
        if (corners > 0)
            svg_polygon(section->stream, dots, corners, STYLE_NEGATIVE);
    }
    flint_free(mesh);
}

static void draw_cell(const LeafCell *cell, void *data)
{
    Section *section = data;
    if (cell->vertex_count == 3 && ++section->triangles <= MOST_CELLS) {
        const Triangle triangle = {{vector_at(cell->points), vector_at(cell->points + 3), vector_at(cell->points + 6)}};
        draw_triangle(section, &triangle, section->solid.pointed ? 1 : CURVED_CELL_PIECES, STYLE_CELL);
    }
}

/* Returns whether any of it slides near the origin. */
static bool draw_edge(const Section *section, const Edge *edge)
{
    Dot dots[PIECES + 1], sliding[PIECES + 1];
    bool slides = false;
    for (int i = 0; i <= PIECES; i++) {
        const Vector v = solid_unit(along(edge->ends, i, PIECES)),
                     near = solid_mix(1e-3 * section->scene->radius, v, 0, v);
        const bool pushes = scene_wall_pushes(section->scene, edge->wall, near.x);
        dots[i] = project(section, v);
        sliding[i] = pushes ? dots[i] : (Dot){NAN, NAN};
        slides = slides || pushes;
    }
    if (slides)
        svg_curve(section->stream, sliding, PIECES + 1, STYLE_SLIDING);
    svg_curve(section->stream, dots, PIECES + 1, STYLE_WALL);
    return slides;
}

/* Of many points of the cone, each start is the one farthest from all that is drawn so far. */
static void trace(Section *section)
{
    TrackList *tracks = section->tracks;
    int count;
    Triangle *mesh = solid_mesh(&count, &section->solid, FACETS / 4);
    double *room = ZEROS(double, count);
    for (int k = 0; k < count; k++) {
        Vector *corners = mesh[k].corners;
        corners[0] = solid_mix(1, corners[0], 1, solid_mix(1, corners[1], 1, corners[2]));
        room[k] = INFINITY;
    }
    for (int start = 0, seen = 0; start < STARTS && count > 0; start++) {
        int farthest = 0;
        for (int k = 0; k < count; k++) {
            const Dot here = project(section, mesh[k].corners[0]);
            for (const Track *track = tracks->items + seen; track < tracks->items + tracks->count; track++)
                for (int i = 0; i < track->count; i += 2) {
                    const Dot there = project(section, vector_at(track->points + 3 * (size_t)i));
                    room[k] = fmin(room[k], hypot(here.x - there.x, here.y - there.y));
                }
            farthest = isfinite(here.x) && room[k] > room[farthest] ? k : farthest;
        }
        seen = tracks->count;
        if (room[farthest] > 12)
            tracks_add(tracks, mesh[farthest].corners[0].x, section->scene->stable ? 1 : 0.3);
    }
    flint_free(room);
    flint_free(mesh);
}

static void draw_tracks(const Section *section)
{
    const Scene *scene = section->scene;
    const TrackList *tracks = section->tracks;
    Ink ink = {0};
    Dot dots[TRACK_POINTS] = {{0}};
    for (const Track *track = tracks->items; track < tracks->items + tracks->count; track++) {
        for (int i = 0; i < track->count; i++)
            dots[i] = project(section, vector_at(track->points + 3 * (size_t)i));
        ink_draw_track(section->stream, &ink, dots, track);
    }
    if (report_has_ray(scene->report))
        svg_circle(section->stream, project(section, vector_at(scene->report->witness.direction)), 6,
                   SVG_FILL(SVG_RED));
}

/* Above or below the dot, and far enough from the sides for a text of that many letters. */
static Dot label_place(Dot at, double letters)
{
    const double half = 4 * letters;
    return (Dot){fmax(half, fmin(at.x, SVG_WIDTH - half)), at.y + (at.y < HEIGHT / 2.0 ? -16 : 17)};
}

/* Names the positive half of each axis that lies in the cone. */
static void label_axes(const Section *section)
{
    const Walls *walls = &section->scene->dynamics->walls;

    for (int i = 0; i < 3; i++) {
        Vector axis = {{0}};
        axis.x[i] = 1;
        bool inside = true;
        for (int wall = 0; wall < walls->m; wall++)
            inside = inside && walls_gap(walls, wall, axis.x) >= 0;
        if (!inside)
            continue;
        const Dot at = project(section, axis);
        const char *name = section->scene->report->system->variables[i];
        svg_circle(section->stream, at, 2.2, SVG_FILL(SVG_INK));
        svg_variable(section->stream, label_place(at, (double)strlen(name)), name);
    }
}

/* Gives the direction of each corner that is no axis, while they are few. */
static void label_corners(const Section *section)
{
    const Walls *walls = &section->scene->dynamics->walls;
    Dot labelled[8];
    int count = 0;
    for (int k = 0; walls->m <= 8 && k < 2 * section->solid.edge_count && count < 8; k++) {
        const Vector v = section->solid.edges[k / 2].ends[k % 2];
        const Dot at = project(section, v);
        const double size = vector_largest(v.x, 3);
        bool wanted = solid_walls_at(walls, v) > 1 && fmax(v.x[0], fmax(v.x[1], v.x[2])) < 1;
        for (int i = 0; i < count; i++)
            wanted = wanted && hypot(at.x - labelled[i].x, at.y - labelled[i].y) > 1;
        if (!wanted)
            continue;
        labelled[count++] = at;
        svg_text(section->stream, label_place(at, 13), "middle", "(%g, %g, %g)", round(100 * v.x[0] / size) / 100 + 0.0,
                 round(100 * v.x[1] / size) / 100 + 0.0, round(100 * v.x[2] / size) / 100 + 0.0);
    }
}

static void draw_legend(const Section *section, bool slides)
{
    const Report *report = section->scene->report;
    Dot cursor = {0, HEIGHT + 14};
    svg_legend(section->stream, &cursor, STYLE_TRACK, "trajectories");
    if (section->triangles > 0)
        svg_legend(section->stream, &cursor, STYLE_CELL,
                   section->triangles > MOST_CELLS ? "some of the partition" : "partition");
    if (slides)
        svg_legend(section->stream, &cursor, STYLE_SLIDING, "sliding wall");
    if (report_has_witness(report))
        svg_legend(section->stream, &cursor, report_has_ray(report) ? SVG_FILL(SVG_RED) : STYLE_WITNESS,
                   plot_witness_name(report));
    if (report->witness.kind == WITNESS_FUNCTION)
        svg_legend(section->stream, &cursor, STYLE_NEGATIVE, "W is negative");
}

long plot_section(FILE *stream, TrackList *tracks)
{
    const Scene *scene = tracks->scene;
    const Report *report = scene->report;
    Section section = {.stream = stream, .scene = scene, .tracks = tracks};
    solid_init(&section.solid, &scene->dynamics->walls);
    aim(&section);
    trace(&section);
    svg_begin(stream, HEIGHT + SVG_LEGEND_HEIGHT, "The flow of directions");
    fill_cone(&section);
    if (report->witness.kind == WITNESS_FUNCTION)
        fill_negative(&section);
    if (report->result->has_function && report->system->kind == SYSTEM_CONIC &&
        !json_object_get(json_object_get(report->result->json, "proof"), "kind"))
        cells_visit(report->result, draw_cell, &section);
    bool slides = false;
    for (int i = 0; i < section.solid.edge_count; i++)
        slides = draw_edge(&section, section.solid.edges + i) || slides;
    draw_tracks(&section);
    label_axes(&section);
    label_corners(&section);

    draw_legend(&section, slides);
    svg_end(stream);
    solid_clear(&section.solid);
    return section.triangles;
}
