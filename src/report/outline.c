#include "report/outline.h"

#include <math.h>

#include "flow/algebra.h"

enum { RINGS = 2, BISECTIONS = 5, NO_EDGE = 0 };

/* Node k is in column k % width and row k / width. Edge 2 k leads from it to the right, and edge 2 k + 1 upwards. The
 * grid has two rings of nodes beyond the frame, and the outer one counts as outside the set. */
typedef struct {
    const Axes *axes;
    int cells, width;
    Membership *holds;
    void *data;
    bool *inside;
    int *next; /* per edge that the boundary crosses: the one that it crosses next */
} Grid;

static Dot place(const Grid *grid, int node)
{
    const Range x = grid->axes->x, y = grid->axes->y;
    const int column = node % grid->width - RINGS, row = node / grid->width - RINGS;
    return (Dot){x.low + (x.high - x.low) * column / grid->cells, y.low + (y.high - y.low) * row / grid->cells};
}

static bool is_outermost(const Grid *grid, int node)
{
    const int column = node % grid->width, row = node / grid->width;
    return FLINT_MIN(column, row) == 0 || FLINT_MAX(column, row) == grid->width - 1;
}

/* Going round the cell, each side on which the set is left is joined to the next on which it is entered. The cell
 * beyond that side goes along it the other way, and so leaves the set there. Returns the number of joins. */
static int join_cell(Grid *grid, int node)
{
    const int corners[] = {node, node + 1, node + 1 + grid->width, node + grid->width};
    const int sides[] = {2 * corners[0], 2 * corners[1] + 1, 2 * corners[3], 2 * corners[0] + 1};
    int joins = 0;
    for (int side = 0; side < 4; side++) {
        if (!grid->inside[corners[side]] || grid->inside[corners[(side + 1) % 4]])
            continue;
        int other = side + 1;
        while (!grid->inside[corners[(other + 1) % 4]])
            other++;
        grid->next[sides[side]] = sides[other % 4];
        joins++;
    }
    return joins;
}

static Dot find_crossing(const Grid *grid, int edge)
{
    const int first = edge / 2, second = first + (edge % 2 ? grid->width : 1);
    const int bisections = is_outermost(grid, first) || is_outermost(grid, second) ? 0 : BISECTIONS;
    Dot ends[] = {place(grid, first), place(grid, second)};
    for (int k = 0;; k++) {
        const Dot middle = {(ends[0].x + ends[1].x) / 2, (ends[0].y + ends[1].y) / 2};
        if (k == bisections)
            return axes_dot(grid->axes, middle.x, middle.y);
        ends[grid->holds(middle.x, middle.y, grid->data) != grid->inside[first]] = middle;
    }
}

static void follow_loop(Outline *outline, Grid *grid, int edge)
{
    const int first = outline->count;
    while (grid->next[edge] != NO_EDGE) {
        const int next = grid->next[edge];
        outline->dots[outline->count++] = find_crossing(grid, edge);
        grid->next[edge] = NO_EDGE;
        edge = next;
    }
    outline->dots[outline->count++] = outline->dots[first];
    outline->dots[outline->count++] = (Dot){NAN, NAN};
}

void outline_init(Outline *outline, const Axes *axes, int cells, Membership *holds, void *data)
{
    const int width = cells + 1 + 2 * RINGS, nodes = width * width;
    Grid grid = {axes, cells, width, holds, data, ZEROS(bool, nodes), ZEROS(int, 2 * nodes)};
    for (int node = 0; node < nodes; node++)
        grid.inside[node] = !is_outermost(&grid, node) && holds(place(&grid, node).x, place(&grid, node).y, data);
    int crossings = 0;
    for (int node = 0; node < nodes - width; node++)
        crossings += node % width < width - 1 ? join_cell(&grid, node) : 0;
    *outline = (Outline){0, ZEROS(Dot, 2 * crossings)};
    for (int edge = 0; edge < 2 * nodes; edge++)
        if (grid.next[edge] != NO_EDGE)
            follow_loop(outline, &grid, edge);
    flint_free(grid.inside);
    flint_free(grid.next);
}

void outline_clear(Outline *outline)
{
    flint_free(outline->dots);
}
