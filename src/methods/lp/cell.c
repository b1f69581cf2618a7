#include "methods/lp/cell.h"

#include <flint/fmpz_vec.h>
#include <math.h>
#include <string.h>

static Cell *cell_at(Descent *descent, int level)
{
    if (level == descent->capacity) {
        const slong guards = descent->condition->guard_count;
        Cell *cell = flint_malloc(sizeof *cell);
        *cell = (Cell){.points = flint_calloc(descent->vertices * descent->vertices, sizeof(double)),
                       .forms = flint_calloc((1 + guards) * descent->size, sizeof(double)),
                       .guards = flint_malloc((1 + guards) * sizeof(int))};
        descent->cells = flint_realloc(descent->cells, ++descent->capacity * sizeof(Cell *));
        descent->cells[level] = cell;
    }
    return descent->cells[level];
}

/* Scaled by a power of two only, so that short numbers stay exact and a zero stays a zero. */
static void set_coefficients(double *coefficients, const Descent *descent, const fmpq_mpoly_t p)
{
    fmpz *exact = _fmpz_vec_init(descent->size);
    bernstein_coefficients(exact, descent->layout, descent->condition, p);
    const slong bits = FLINT_ABS(_fmpz_vec_max_bits(exact, descent->size));
    for (slong i = 0; i < descent->size; i++) {
        slong exponent;
        const double mantissa = fmpz_get_d_2exp(&exponent, exact + i);
        coefficients[i] = scalbln(mantissa, exponent - bits);
    }
    _fmpz_vec_clear(exact, descent->size);
}

void descent_init(Descent *descent, const Condition *condition, slong r, slong degree, Layout **layouts)
{
    Layout *layout = layouts_get(layouts, condition->variables, bernstein_degree(condition, r, degree));
    *descent = (Descent){
        .condition = condition, .layout = layout, .size = layout->monomials.count, .vertices = condition->variables};
    Cell *root = cell_at(descent, 0);
    for (slong i = 0; i < descent->vertices; i++)
        root->points[i * descent->vertices + i] = 1;
    for (root->guard_count = 0; root->guard_count < condition->guard_count; root->guard_count++) {
        const int guard = root->guards[root->guard_count] = root->guard_count;
        set_coefficients(root->forms + (1 + guard) * descent->size, descent, condition->guards + guard);
    }
}

void descent_trim(Descent *descent, int levels)
{
    while (descent->capacity > levels) {
        Cell *cell = descent->cells[--descent->capacity];
        flint_free(cell->points);
        flint_free(cell->forms);
        flint_free(cell->guards);
        flint_free(cell);
    }
}

void descent_clear(Descent *descent)
{
    descent_trim(descent, 0);
    flint_free(descent->cells);
}

void descent_set_function(Descent *descent, const Function *function)
{
    fmpq_mpoly_t form;
    fmpq_mpoly_init(form, descent->condition->ctx);
    condition_form(form, descent->condition, function);
    set_coefficients(descent->cells[0]->forms, descent, form);
    fmpq_mpoly_clear(form, descent->condition->ctx);
}

/* De Casteljau's algorithm at the midpoint. */
static void halve_form(double *half, const double *whole, slong size, const int *lines)
{
    memcpy(half, whole, size * sizeof *half);
    for (; *lines; lines += *lines + 1) {
        const int *line = lines + 1;
        for (int round = 1; round < *lines; round++)
            for (int t = *lines - 1; t >= round; t--)
                half[line[t]] = (half[line[t - 1]] + half[line[t]]) / 2;
    }
}

static bool has_sign(const double *form, slong size, double sign)
{
    for (slong i = 0; i < size; i++)
        if (sign * form[i] > 0)
            return true;
    return false;
}

Cell *descent_halve(Descent *descent, int level, int kept, int moved)
{
    const slong size = descent->size, vertices = descent->vertices;
    const int *lines = layout_lines(descent->layout, kept, moved);
    const Cell *whole = descent->cells[level];
    Cell *half = cell_at(descent, level + 1);
    memcpy(half->points, whole->points, vertices * vertices * sizeof(double));
    for (slong i = 0; i < vertices; i++)
        half->points[moved * vertices + i] =
            (half->points[moved * vertices + i] + half->points[kept * vertices + i]) / 2;
    halve_form(half->forms, whole->forms, size, lines);
    half->guard_count = 0;
    for (int live = 0; live < whole->guard_count; live++) {
        double *guard = half->forms + (1 + half->guard_count) * size;
        halve_form(guard, cell_guard(descent, whole, live), size, lines);
        if (has_sign(guard, size, -1))
            half->guards[half->guard_count++] = whole->guards[live];
    }
    return half;
}

int cell_dropping_guard(const Descent *descent, const Cell *cell)
{
    for (int live = 0; live < cell->guard_count; live++)
        if (!has_sign(cell_guard(descent, cell, live), descent->size, 1))
            return cell->guards[live];
    return -1;
}

bool cell_vertex_meets_guards(const Descent *descent, const Cell *cell, slong vertex)
{
    for (int live = 0; live < cell->guard_count; live++)
        if (cell_guard(descent, cell, live)[descent->layout->corners[vertex]] < 0)
            return false;
    return true;
}

Edge cell_longest_edge(const Descent *descent, const Cell *cell, const unsigned char *one, const unsigned char *other)
{
    const slong vertices = descent->vertices;
    int ends[vertices], count = 0;
    for (int i = 0; i < vertices; i++)
        if (!one || one[i] || other[i])
            ends[count++] = i;
    Edge longest = {0};
    for (int a = 0; a < count; a++)
        for (int b = a + 1; b < count; b++) {
            const double *from = cell->points + ends[a] * vertices, *to = cell->points + ends[b] * vertices;
            double length = 0;
            for (slong i = 0; i < vertices; i++)
                length += (to[i] - from[i]) * (to[i] - from[i]);
            if (length / 2 > longest.length)
                longest = (Edge){ends[a], ends[b], length / 2};
        }
    return longest;
}

bool edge_may_split(Edge edge, int depth)
{
    enum { DEEPEST = 45 }; /* beyond it doubles no longer hold the vertices */
    return edge.length > ldexp(1, -2 * FLINT_MIN(depth, DEEPEST));
}
