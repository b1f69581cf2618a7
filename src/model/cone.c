#include "model/cone.h"

#include "model/cdd.h"
#include "model/facets.h"
#include "model/limits.h"
#include "model/matrix.h"
#include "model/number.h"
#include "model/polynomial.h"
#include "model/rows.h"

bool cone_mark_facets(bool *marks, slong *rank, const fmpq_mat_t F, Error *error)
{
    fmpz_mat_t rows, walls;
    bool ok = rows_init_primitive(rows, F, error);
    rows_mark_distinct(marks, rows);
    rows_init_chosen(walls, rows, marks);
    *rank = fmpz_mat_nrows(walls);
    if (ok && !rows_surely_independent(walls)) {
        bool *is_facet = flint_calloc(fmpz_mat_nrows(walls), sizeof(bool));
        ok = facets_find(is_facet, rank, walls, error);
        for (slong i = 0, k = 0; ok && i < fmpq_mat_nrows(F); i++)
            marks[i] = marks[i] && is_facet[k++];
        flint_free(is_facet);
    }
    fmpz_mat_clear(walls);
    fmpz_mat_clear(rows);
    return ok;
}

bool cone_set_walls(System *system, const fmpq_mat_t F, Error *error)
{
    system_reset_walls(system, F);
    system->orthant = system->m == system->n && fmpq_mat_is_one(F);
    return system->m == 0 || system->orthant || cone_mark_facets(system->is_facet, &system->rank, F, error);
}

/* The rays of independent walls W are the dual basis in their row space: the rows of (W W')^-1 W. */
static bool dual_basis(fmpq_mat_t rays, const fmpz_mat_t walls, Error *error)
{
    const slong m = fmpz_mat_nrows(walls), n = fmpz_mat_ncols(walls);
    if (!rows_work_fits(walls, (double)(m * m * n) / 8, "finding the cone's generators", error))
        return false;
    fmpz_mat_t transpose, gram;
    fmpz_mat_init(transpose, n, m);
    fmpz_mat_init(gram, m, m);
    fmpz_mat_transpose(transpose, walls);
    fmpz_mat_mul(gram, walls, transpose);
    matrix_resize(rays, m, n);
    if (fmpz_mat_is_one(gram))
        fmpq_mat_set_fmpz_mat(rays, walls);
    else
        fmpq_mat_solve_fmpz_mat(rays, gram, walls);
    fmpz_mat_clear(gram);
    fmpz_mat_clear(transpose);
    return true;
}

/* McMullen's upper bound theorem, for the cone's section. cddlib cannot be stopped, so the bound comes first. */
static bool enumerate_rays(fmpq_mat_t rays, const fmpz_mat_t walls, const fmpz_mat_t lines, Error *error)
{
    const slong m = fmpz_mat_nrows(walls), d = fmpz_mat_ncols(walls) - fmpz_mat_nrows(lines) - 1;
    const double most = binomial(m - (d + 1) / 2, d / 2) + binomial(m - d / 2 - 1, (d + 1) / 2 - 1);
    if (most > LIMIT_GENERATORS)
        return error_set(error, ERROR_INPUT,
                         "a cone of %ld rows in %ld dimensions may have %.3g generators, past the "
                         "limit of %d",
                         m, d + 1, most, LIMIT_GENERATORS);
    return rows_work_fits(walls, most * (double)(m * fmpz_mat_ncols(walls)), "finding the cone's generators", error) &&
           cdd_extreme_rays(rays, walls, lines, error);
}

static bool make_canonical(fmpq_mat_t rays, Error *error)
{
    fmpz_mat_t primitive;
    const bool ok = rows_init_primitive(primitive, rays, error);
    rows_sort(rays, primitive);
    fmpz_mat_clear(primitive);
    return ok;
}

/* The generators of {x : M x >= 0}, from the marked rows, or from all when there are no marks. */
static bool find_generators(ConeGenerators *generators, const fmpq_mat_t M, const bool *marks, Error *error)
{
    const slong n = fmpq_mat_ncols(M);
    bool distinct[LIMIT_WALLS];
    fmpz_mat_t rows, walls, lines;
    fmpq_mat_init(generators->rays, 0, n);
    bool ok = rows_init_primitive(rows, M, error);
    if (!marks)
        rows_mark_distinct(distinct, rows);
    rows_init_chosen(walls, rows, marks ? marks : distinct);
    ok = rows_init_kernel(lines, walls, error) && ok;
    fmpq_mat_init(generators->lines, fmpz_mat_nrows(lines), n);
    fmpq_mat_set_fmpz_mat(generators->lines, lines);
    if (ok && fmpz_mat_nrows(walls) + fmpz_mat_nrows(lines) == n)
        ok = dual_basis(generators->rays, walls, error);
    else
        ok = ok && enumerate_rays(generators->rays, walls, lines, error);
    ok = ok && make_canonical(generators->rays, error);
    fmpz_mat_clear(lines);
    fmpz_mat_clear(walls);
    fmpz_mat_clear(rows);
    if (!ok)
        cone_generators_clear(generators);
    return ok;
}

static bool entries_fit(const fmpq_mat_t F, Error *error)
{
    for (slong i = 0; i < fmpq_mat_nrows(F); i++)
        for (slong j = 0; j < fmpq_mat_ncols(F); j++)
            if (!number_fits(fmpq_mat_entry_num(F, i, j)))
                return error_set(error, ERROR_INPUT, "a wall passes the limit of %d digits", LIMIT_DIGITS);
    return true;
}

/* The walls of a cone are the extreme rays of its dual. */
bool cone_set_rays(System *system, const fmpq_mat_t rays, Error *error)
{
    ConeGenerators dual;
    if (!find_generators(&dual, rays, NULL, error))
        return false;
    const slong missing = fmpq_mat_nrows(dual.lines), m = fmpq_mat_nrows(dual.rays);
    bool ok;
    if (missing)
        ok = error_set(error, ERROR_INPUT, "the cone has no interior: its rays span only %ld of %ld dimensions",
                       system->n - missing, system->n);
    else if (m > LIMIT_WALLS)
        ok = error_set(error, ERROR_INPUT, "the rays give %ld walls, past the limit of %d", m, LIMIT_WALLS);
    else
        ok = entries_fit(dual.rays, error) && cone_set_walls(system, dual.rays, error);
    cone_generators_clear(&dual);
    return ok;
}

bool cone_generators_init(ConeGenerators *generators, const System *system, Error *error)
{
    return find_generators(generators, system->F, system->is_facet, error);
}

void cone_generators_clear(ConeGenerators *generators)
{
    fmpq_mat_clear(generators->rays);
    fmpq_mat_clear(generators->lines);
}
