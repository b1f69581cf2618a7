#include "model/feasible.h"

#include <flint/fmpq_vec.h>

#include "model/cdd.h"
#include "model/matrix.h"

typedef enum { SET_EMPTY, SET_NARROWED, SET_FOUND } Progress;

/* Seeks (y, 1) strictly inside the rows that are not tight. If the deepest point has depth 0, the rows that bound it
 * are tight too. */
static Progress go_inside(fmpq *y, bool *tight, const fmpq_mat_t rows)
{
    const slong m = fmpq_mat_nrows(rows), d = fmpq_mat_ncols(rows) - 1;
    bool *open = flint_calloc(2 * m + 1, sizeof(bool)), *binding = open + m, inside = true;
    for (slong i = 0; i < m; i++) {
        tight[i] = matrix_row_is_zero(rows, i);
        open[i] = !tight[i];
        inside = inside && (tight[i] || fmpq_sgn(fmpq_mat_entry(rows, i, d)) > 0);
    }
    fmpq_mat_t walls;
    matrix_init_chosen(walls, rows, open, NULL);
    const int depth = inside ? 1 : d > 0 && cdd_deepest_point(y, binding, walls) ? fmpq_sgn(y + d) : -1;
    bool narrowed = false;
    for (slong i = 0, k = 0; depth == 0 && i < m; i++)
        if (open[i] && binding[k++])
            tight[i] = narrowed = true;
    fmpq_one(y + d);
    fmpq_mat_clear(walls);
    flint_free(open);
    return depth > 0 ? SET_FOUND : narrowed ? SET_NARROWED : SET_EMPTY;
}

/* The last column of the kernel ends in 1 if the equations have a solution, and the others then end in 0. */
static Progress try_span(Feasible *set, const fmpq_mat_t inequalities, const fmpq_mat_t equalities)
{
    fmpq_mat_t equations, kernel, rows;
    matrix_init_chosen(equations, inequalities, set->tight, NULL);
    matrix_append(equations, equalities);
    matrix_init_kernel(kernel, equations);
    matrix_init_product(rows, inequalities, kernel);
    const slong size = fmpq_mat_nrows(kernel), d = fmpq_mat_ncols(kernel) - 1;
    fmpq *y = _fmpq_vec_init(d + 2);
    const bool solvable = d >= 0 && fmpq_is_one(fmpq_mat_entry(kernel, size - 1, d));
    const Progress progress = solvable ? go_inside(y, set->tight, rows) : SET_EMPTY;
    if (progress == SET_FOUND) {
        matrix_add_product(fmpq_mat_entry(set->point, 0, 0), kernel, y);
        fmpq_mat_clear(set->directions);
        matrix_init_block(set->directions, kernel, 0, 0, size, d);
    }
    _fmpq_vec_clear(y, d + 2);
    MATRICES_CLEAR(equations, kernel, rows);
    return progress;
}

bool feasible_init(Feasible *set, const fmpq_mat_t inequalities, const fmpq_mat_t equalities)
{
    fmpq_mat_init(set->point, fmpq_mat_ncols(inequalities), 1);
    fmpq_mat_init(set->directions, fmpq_mat_ncols(inequalities), 0);
    set->tight = flint_calloc(fmpq_mat_nrows(inequalities) + 1, sizeof(bool));
    Progress progress = SET_NARROWED;
    while (progress == SET_NARROWED)
        progress = try_span(set, inequalities, equalities);
    return progress == SET_FOUND;
}

void feasible_clear(Feasible *set)
{
    MATRICES_CLEAR(set->point, set->directions);
    flint_free(set->tight);
}
