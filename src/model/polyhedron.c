#include "model/polyhedron.h"

#include <flint/fmpq_vec.h>
#include <string.h>

#include "model/cone.h"
#include "model/limits.h"
#include "model/matrix.h"
#include "model/rows.h"

static bool find_rank(slong *rank, const fmpq_mat_t matrix, Error *error)
{
    fmpz_mat_t rows, kernel;
    bool ok = rows_init_primitive(rows, matrix, error);
    ok = rows_init_kernel(kernel, rows, error) && ok;
    *rank = fmpq_mat_ncols(matrix) - fmpz_mat_nrows(kernel);
    fmpz_mat_clear(kernel);
    fmpz_mat_clear(rows);
    return ok;
}

static bool check_equalities(const System *system, Error *error)
{
    slong rank;
    if (!find_rank(&rank, system->E, error))
        return false;
    if (rank < fmpq_mat_nrows(system->E))
        return error_set(error, ERROR_INPUT, "the equalities are not independent");
    return rank < system->n || error_set(error, ERROR_INPUT, "the constraints leave a single point, so nothing moves");
}

/* The polyhedron is the section t = 1 of the cone of t >= 0 and a x + b t >= 0, within the equalities. The two have an
 * interior together, and the same facets but for t >= 0. */
static bool mark_facets(System *system, const fmpq_mat_t inequalities, const fmpq_mat_t equalities, Error *error)
{
    fmpq_mat_t rows, basis, walls;
    fmpq_mat_init(rows, 1, system->n + 1);
    fmpq_one(fmpq_mat_entry(rows, 0, system->n));
    matrix_append(rows, inequalities);
    matrix_init_kernel(basis, equalities);
    matrix_init_product(walls, rows, basis);
    bool marks[LIMIT_WALLS + 1] = {0}, ok = true;
    slong rank;
    for (slong i = 1; ok && i <= system->m; i++)
        ok = !matrix_row_is_zero(walls, i) || error_set(error, ERROR_INPUT, "wall %ld leaves no interior", i);
    ok = ok && cone_mark_facets(marks, &rank, walls, error);
    memcpy(system->is_facet, marks + 1, system->m * sizeof(bool));
    MATRICES_CLEAR(rows, basis, walls);
    return ok;
}

static void split_rows(fmpq_mat_t normals, fmpq_mat_t offsets, const fmpq_mat_t rows)
{
    const slong count = fmpq_mat_nrows(rows), n = fmpq_mat_ncols(rows) - 1;
    MATRICES_CLEAR(normals, offsets);
    matrix_init_block(normals, rows, 0, 0, count, n);
    matrix_init_block(offsets, rows, 0, n, count, 1);
}

bool polyhedron_set(System *system, const fmpq_mat_t inequalities, const fmpq_mat_t equalities, Error *error)
{
    if (fmpq_mat_nrows(inequalities) > LIMIT_WALLS)
        return error_set(error, ERROR_INPUT, "%ld walls are past the limit of %d", fmpq_mat_nrows(inequalities),
                         LIMIT_WALLS);
    fmpq_mat_t F, c;
    fmpq_mat_init(F, 0, 0);
    fmpq_mat_init(c, 0, 0);
    split_rows(F, c, inequalities);
    bool ok;
    if (fmpq_mat_is_zero(c) && !fmpq_mat_nrows(equalities)) {
        ok = cone_set_walls(system, F, error);
    } else {
        system_reset_walls(system, F);
        matrix_assign(system->c, c);
        split_rows(system->E, system->e, equalities);
        ok = check_equalities(system, error) && find_rank(&system->rank, F, error) &&
             mark_facets(system, inequalities, equalities, error);
    }
    MATRICES_CLEAR(F, c);
    return ok;
}

void polyhedron_init_rows(fmpq_mat_t inequalities, fmpq_mat_t equalities, const System *system)
{
    fmpq_mat_t all;
    matrix_init_joined(all, system->F, system->c);
    matrix_init_block(inequalities, all, 0, 0, system->walls, system->n + 1);
    matrix_init_joined(equalities, system->E, system->e);
    fmpq_mat_clear(all);
}

bool polyhedron_is_cone(const System *system)
{
    for (slong i = 0; i < system->walls; i++)
        if (!matrix_row_is_zero(system->c, i))
            return false;
    return fmpq_mat_nrows(system->E) == 0;
}

int polyhedron_side(const fmpq_mat_t normals, const fmpq_mat_t offsets, slong row, const fmpq *x)
{
    fmpq_t height;
    fmpq_init(height);
    _fmpq_vec_dot(height, fmpq_mat_entry(normals, row, 0), x, fmpq_mat_ncols(normals));
    fmpq_add(height, height, fmpq_mat_entry(offsets, row, 0));
    const int sign = fmpq_sgn(height);
    fmpq_clear(height);
    return sign;
}

bool polyhedron_contains(const System *system, const fmpq *x)
{
    bool inside = true;
    for (slong i = 0; inside && i < system->walls; i++)
        inside = polyhedron_side(system->F, system->c, i, x) >= 0;
    for (slong i = 0; inside && i < fmpq_mat_nrows(system->E); i++)
        inside = polyhedron_side(system->E, system->e, i, x) == 0;
    return inside;
}
