#include "report/solid.h"

#include <math.h>

static const double ON_WALL = 1e-9;
enum { OCTANTS = 8 };

Vector solid_mix(double a, Vector u, double b, Vector v)
{
    return (Vector){{a * u.x[0] + b * v.x[0], a * u.x[1] + b * v.x[1], a * u.x[2] + b * v.x[2]}};
}

Vector solid_cross(Vector u, Vector v)
{
    return (Vector){
        {u.x[1] * v.x[2] - u.x[2] * v.x[1], u.x[2] * v.x[0] - u.x[0] * v.x[2], u.x[0] * v.x[1] - u.x[1] * v.x[0]}};
}

Vector solid_unit(Vector v)
{
    vector_normalise(v.x, 3);
    return v;
}

double solid_dot(Vector u, Vector v)
{
    return vector_dot(u.x, v.x, 3);
}

static double gap(const Walls *walls, int wall, Vector v)
{
    const double value = walls_gap(walls, wall, v.x);
    return fabs(value) < ON_WALL ? 0 : value;
}

int solid_walls_at(const Walls *walls, Vector v)
{
    int count = 0;
    for (int wall = 0; wall < walls->m; wall++)
        count += gap(walls, wall, v) == 0;
    return count;
}

/* Sutherland and Hodgman's clipping. It adds one corner at most. Returns how many are left. */
static int clip(Vector *kept, const Vector *polygon, int count, const Walls *walls, int wall)
{
    int left = 0;
    for (int i = 0; i < count && left < count + 1; i++) {
        const Vector a = polygon[i], b = polygon[(i + 1) % count];
        const double here = gap(walls, wall, a), next = gap(walls, wall, b);
        if (here >= 0)
            kept[left++] = a;
        if (here * next < 0 && left < count + 1)
            kept[left++] = solid_unit(solid_mix(fabs(next), a, fabs(here), b));
    }
    return left;
}

static void add_polygon(Solid *solid, const Vector *polygon, int count, const Walls *walls)
{
    for (int i = 0; count >= 3 && i < count; i++) {
        const Vector a = polygon[i], b = polygon[(i + 1) % count];
        if (i > 0 && i < count - 1)
            solid->triangles[solid->triangle_count++] = (Triangle){{polygon[0], a, b}};
        int wall = 0;
        while (wall < walls->m && (gap(walls, wall, a) != 0 || gap(walls, wall, b) != 0))
            wall++;
        if (wall < walls->m)
            solid->edges[solid->edge_count++] = (Edge){{a, b}, wall};
    }
}

static void add_octant(Solid *solid, int octant, const Walls *walls)
{
    Vector *buffers = ZEROS(Vector, 2 * (walls->m + 3)), *polygon = buffers, *other = buffers + walls->m + 3;
    int count = 3;
    for (int i = 0; i < 3; i++)
        polygon[i].x[i] = octant >> i & 1 ? -1 : 1;
    for (int wall = 0; wall < walls->m; wall++) {
        count = clip(other, polygon, count, walls, wall);
        Vector *clipped = other;
        other = polygon;
        polygon = clipped;
    }
    add_polygon(solid, polygon, count, walls);
    flint_free(buffers);
}

void solid_init(Solid *solid, const Walls *walls)
{
    const int most = OCTANTS * (walls->m + 3);
    *solid = (Solid){.triangles = ZEROS(Triangle, most), .edges = ZEROS(Edge, most), .pointed = walls->m >= 3};
    for (int octant = 0; octant < OCTANTS; octant++)
        add_octant(solid, octant, walls);
    for (int wall = 0; wall < walls->m; wall++)
        vector_add(solid->centre.x, 1, walls->normals + 3 * (size_t)wall, 3);
    solid->centre = solid_unit(walls->m > 0 ? solid->centre : (Vector){{1, 1, 1}});
}

void solid_clear(Solid *solid)
{
    flint_free(solid->triangles);
    flint_free(solid->edges);
}

static Vector grid_point(const Triangle *triangle, int side, int i, int j)
{
    const Vector *corners = triangle->corners;
    return solid_unit(solid_mix(1, solid_mix(i, corners[1], j, corners[2]), side - i - j, corners[0]));
}

Triangle *solid_mesh(int *count, const Solid *solid, int most)
{
    const int side = (int)fmax(1, sqrt((double)most / fmax(solid->triangle_count, 1)));
    Triangle *mesh = ZEROS(Triangle, solid->triangle_count * side * side);
    *count = 0;
    for (const Triangle *t = solid->triangles; t < solid->triangles + solid->triangle_count; t++)
        for (int i = 0; i < side; i++)
            for (int j = 0; i + j < side; j++) {
                const Vector right = grid_point(t, side, i + 1, j), up = grid_point(t, side, i, j + 1);
                mesh[(*count)++] = (Triangle){{grid_point(t, side, i, j), right, up}};
                if (i + j + 1 < side)
                    mesh[(*count)++] = (Triangle){{right, grid_point(t, side, i + 1, j + 1), up}};
            }
    return mesh;
}
