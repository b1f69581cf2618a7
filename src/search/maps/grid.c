#include "search/maps/grid.h"

#include <flint/ulong_extras.h>
#include <stdio.h>

static void place(fmpq_t value, const Grid *grid, slong j, int step)
{
    const ParameterBox *whole = &grid->family->box;
    fmpq_t part;
    fmpq_init(part);
    fmpq_set_si(part, step, grid->resolution);
    fmpq_sub(value, whole->high + j, whole->low + j);
    fmpq_mul(value, value, part);
    fmpq_add(value, value, whole->low + j);
    fmpq_clear(part);
}

void grid_box(ParameterBox *box, const Grid *grid, const Span *span)
{
    for (slong j = 0; j < grid->family->count; j++) {
        place(box->low + j, grid, j, span->low[j]);
        place(box->high + j, grid, j, span->high[j]);
    }
}

double grid_share(const Grid *grid, const Span *span)
{
    double share = 1;
    for (slong j = 0; j < grid->family->count; j++)
        share *= (double)(span->high[j] - span->low[j]) / grid->resolution;
    return share;
}

int grid_name(char name[GRID_KEY_BYTES], const Grid *grid, const Span *span)
{
    int length = 0;
    for (slong j = 0; j < grid->family->count; j++) {
        const int common = (int)n_gcd(n_gcd(grid->resolution, span->high[j]), span->low[j]);
        length += snprintf(name + length, GRID_KEY_BYTES - length, "%d:%d/%d ", span->low[j] / common,
                           span->high[j] / common, grid->resolution / common);
    }
    return length;
}

GridCell grid_cell(Span span, int level)
{
    return (GridCell){.span = span, .level = level, .proof = NO_PROOF, .favourites = {-1, -1}};
}

void grid_halve(GridCell *cell, int parameter)
{
    cell->halves = flint_malloc(2 * sizeof(GridCell));
    for (int upper = 0; upper < 2; upper++)
        cell->halves[upper] = grid_cell(cell->span, cell->level + 1);
    cell->halves[0].span.high[parameter] = cell->halves[1].span.low[parameter] =
        (cell->span.low[parameter] + cell->span.high[parameter]) / 2;
}

/* Whether the span holds the step of the grid that starts at the point. Unused parameters have the span [0, 0]. */
static bool holds(const Span *span, const int *point)
{
    for (int j = 0; j < FAMILY_MOST_PARAMETERS && span->high[j]; j++)
        if (point[j] < span->low[j] || point[j] >= span->high[j])
            return false;
    return true;
}

const GridCell *grid_neighbour(const GridCell *root, const Span *span, int parameter, bool upper)
{
    int point[FAMILY_MOST_PARAMETERS];
    for (int j = 0; j < FAMILY_MOST_PARAMETERS; j++)
        point[j] = (span->low[j] + span->high[j]) / 2;
    point[parameter] = upper ? span->high[parameter] : span->low[parameter] - 1;
    if (!holds(&root->span, point))
        return NULL;
    while (root->halves)
        root = root->halves + !holds(&root->halves[0].span, point);
    return root;
}

void grid_prune(GridCell *cell)
{
    for (int upper = 0; cell->halves && upper < 2; upper++)
        grid_prune(cell->halves + upper);
    flint_free(cell->halves);
}

void queue_add(CellQueue *queue, GridCell *cell)
{
    GridCell **first = &queue->first[cell->level], **last = &queue->last[cell->level];
    queue->count++;
    cell->next = cell->looked ? *first : NULL;
    if (*first && !cell->looked)
        (*last)->next = cell;
    if (!*first || !cell->looked)
        *last = cell;
    if (!*first || cell->looked)
        *first = cell;
}

GridCell *queue_take(CellQueue *queue)
{
    for (GridCell **first = queue->first; queue->count; first++) {
        GridCell *cell = *first;
        if (cell) {
            *first = cell->next;
            queue->count--;
            return cell;
        }
    }
    return NULL;
}
