#include "report/plane.h"

#include <math.h>

#include "report/coverage.h"

enum { SAMPLES = 360, PASSES = 4, FRAME_MARGIN = 10 };

static double centre_of(const Plane *plane, int coordinate)
{
    return plane->scene->centre[plane->scene->states[coordinate]];
}

static const double *offset_at(const Plane *plane, double first, double second)
{
    scene_point(plane->z, plane->scene, (double[]){first, second}, 2);
    return plane->z;
}

const double *plane_point(const Plane *plane, double x, double y)
{
    return offset_at(plane, x - centre_of(plane, 0), y - centre_of(plane, 1));
}

const double *plane_point_at(const Plane *plane, Dot dot)
{
    const Axes *axes = &plane->axes;
    const double across = (dot.x - axes->corner.x) / (axes->opposite.x - axes->corner.x);
    const double down = (dot.y - axes->corner.y) / (axes->opposite.y - axes->corner.y);
    return plane_point(plane, axes->x.low + across * (axes->x.high - axes->x.low),
                       axes->y.high - down * (axes->y.high - axes->y.low));
}

const double *plane_direction(const Plane *plane, double fraction)
{
    const double angle = plane->angles.low + fraction * (plane->angles.high - plane->angles.low);
    return offset_at(plane, plane->units[0] * (fabs(cos(angle)) < 1e-14 ? 0 : cos(angle)),
                     plane->units[1] * (fabs(sin(angle)) < 1e-14 ? 0 : sin(angle)));
}

Dot plane_dot(const Plane *plane, const double *z, double multiple)
{
    const int *states = plane->scene->states;
    return axes_dot(&plane->axes, centre_of(plane, 0) + multiple * z[states[0]],
                    centre_of(plane, 1) + multiple * z[states[1]]);
}

static void find_angles(Plane *plane)
{
    const Walls *walls = &plane->scene->dynamics->walls;
    bool whole = true;
    plane->angles = (Range){0, 2 * M_PI};
    for (int wall = 0; wall < walls->m; wall++) {
        const double across = walls_gap(walls, wall, offset_at(plane, plane->units[0], 0));
        const double up = walls_gap(walls, wall, offset_at(plane, 0, plane->units[1]));
        if (!scene_touches(plane->scene, wall) || hypot(across, up) < 1e-12 * fmin(plane->units[0], plane->units[1]))
            continue;
        double angle = atan2(up, across);
        if (whole)
            plane->angles = (Range){angle - M_PI / 2, angle + M_PI / 2};
        whole = false;
        const double middle = (plane->angles.low + plane->angles.high) / 2;
        angle = middle + remainder(angle - middle, 2 * M_PI);
        plane->angles = (Range){fmax(plane->angles.low, angle - M_PI / 2), fmin(plane->angles.high, angle + M_PI / 2)};
    }
}

/* The window holds the rim, and round a region some of what lies beyond. */
static void fit_window(Plane *plane)
{
    const Scene *scene = plane->scene;
    const double beyond = scene->report->result->local ? COVERAGE_REACH : 1;
    plane->window[0] = plane->window[1] = (Range){0, 0};
    for (int i = 0; i <= SAMPLES; i++) {
        const double *z = plane_direction(plane, (double)i / SAMPLES), rim = scene_rim(scene, z);
        for (int j = 0; j < 2 && isfinite(rim); j++)
            range_include(plane->window + j, z[scene->states[j]] * fmin(scene_exit(scene, z), beyond * rim));
    }
    for (int j = 0; j < 2; j++) {
        plane->window[j] = range_pad(plane->window[j], 0.07);
        plane->units[j] = plane->window[j].high - plane->window[j].low;
    }
}

/* The scales are equal unless that would flatten the picture. */
static void square_window(Plane *plane)
{
    const double longer = fmax(plane->units[0], plane->units[1]);
    for (int j = 0; j < 2; j++)
        if (plane->units[j] > longer / 2) {
            const Range range = plane->window[j];
            const double spare = longer - plane->units[j], below = range.low < -0.1 * longer ? spare / 2 : 0;
            plane->window[j] = (Range){range.low - below, range.high + spare - below};
        }
}

bool plane_init(Plane *plane, const Scene *scene)
{
    *plane = (Plane){.scene = scene, .z = ZEROS(double, scene->n)};
    for (int j = 0; j < 2; j++)
        plane->units[j] = scene->units[scene->states[j]];
    for (int pass = 0; pass < PASSES; pass++) {
        find_angles(plane);
        fit_window(plane);
    }
    find_angles(plane);
    square_window(plane);
    Range shown[2];
    for (int j = 0; j < 2; j++) {
        const bool is_given = scene->report->result->local && scene_box(plane->window + j, scene, j);
        shown[j] =
            range_pad((Range){plane->window[j].low + centre_of(plane, j), plane->window[j].high + centre_of(plane, j)},
                      is_given ? 0.02 : 0);
    }
    plane->axes = (Axes){{62, 14}, {SVG_WIDTH - 14, PLANE_BOTTOM}, shown[0], shown[1], false};
    if (scene->dimension == 2 || plane->angles.high - plane->angles.low > 1e-9)
        return true;
    plane_clear(plane);
    return false;
}

void plane_clear(Plane *plane)
{
    flint_free(plane->z);
}

static double distance_inside(const Plane *plane, int wall, Dot dot)
{
    return walls_distance(&plane->scene->dynamics->walls, wall, scene_state(plane->scene, plane_point_at(plane, dot)));
}

/* Sutherland and Hodgman's step. Returns the number of corners that are left. */
static int cut_by_wall(Corner *cut, const Corner *corners, int count, const Plane *plane, int wall)
{
    int kept = 0;
    for (int k = 0; k < count; k++) {
        const Dot a = corners[k].dot, b = corners[(k + 1) % count].dot;
        const double here = distance_inside(plane, wall, a), next = distance_inside(plane, wall, b);
        const double share = here / (here - next);
        if (here >= 0)
            cut[kept++] = corners[k];
        if ((here >= 0) != (next >= 0))
            cut[kept++] =
                (Corner){{a.x + share * (b.x - a.x), a.y + share * (b.y - a.y)}, here >= 0 ? wall : corners[k].wall};
    }
    return kept;
}

Corner *plane_polygon(int *count, const Plane *plane)
{
    const Dot low = {plane->axes.corner.x - FRAME_MARGIN, plane->axes.corner.y - FRAME_MARGIN};
    const Dot high = {plane->axes.opposite.x + FRAME_MARGIN, plane->axes.opposite.y + FRAME_MARGIN};
    Corner *corners = ZEROS(Corner, 4);
    for (*count = 0; *count < 4; ++*count)
        corners[*count] = (Corner){{*count % 3 ? high.x : low.x, *count < 2 ? low.y : high.y}, -1};
    for (int wall = 0; wall < plane->scene->dynamics->walls.m; wall++) {
        Corner *cut = ZEROS(Corner, 2 * *count);
        *count = cut_by_wall(cut, corners, *count, plane, wall);
        flint_free(corners);
        corners = cut;
    }
    return corners;
}
