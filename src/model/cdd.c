#include "model/cdd.h"

#include <threads.h>

#define GMPRATIONAL
#include <cddlib/setoper.h>

#include <cddlib/cdd.h>

#include "model/matrix.h"

/* cddlib's row (b, a) says b + a x >= 0. One more row, 1 >= 0, keeps the apex among the generators: cddlib leaks its
 * rays when it is left with none. */
static dd_MatrixPtr inequalities_create(slong rows, slong n)
{
    static once_flag constants = ONCE_FLAG_INIT;
    call_once(&constants, dd_set_global_constants);
    dd_MatrixPtr inequalities = dd_CreateMatrix(rows + 1, n + 1);
    mpq_set_ui(inequalities->matrix[rows][0], 1, 1);
    inequalities->representation = dd_Inequality;
    inequalities->numbtype = dd_Rational;
    return inequalities;
}

static void copy_rows(dd_MatrixPtr inequalities, slong first, const fmpz_mat_t M)
{
    for (slong i = 0; i < fmpz_mat_nrows(M); i++)
        for (slong j = 0; j < fmpz_mat_ncols(M); j++)
            fmpz_get_mpz(mpq_numref(inequalities->matrix[first + i][j + 1]), fmpz_mat_entry(M, i, j));
}

/* The generator (1, 0) is the apex. */
static void copy_rays(fmpq_mat_t rays, dd_MatrixPtr generators, slong n)
{
    slong count = 0;
    for (slong i = 0; i < generators->rowsize; i++)
        count += mpq_sgn(generators->matrix[i][0]) == 0;
    matrix_resize(rays, count, n);
    for (slong i = 0, k = 0; i < generators->rowsize; i++) {
        if (mpq_sgn(generators->matrix[i][0]) != 0)
            continue;
        for (slong j = 0; j < n; j++)
            fmpq_set_mpq(fmpq_mat_entry(rays, k, j), generators->matrix[i][j + 1]);
        k++;
    }
}

bool cdd_extreme_rays(fmpq_mat_t rays, const fmpz_mat_t M, const fmpz_mat_t equations, Error *error)
{
    const slong m = fmpz_mat_nrows(M), n = fmpz_mat_ncols(M);
    dd_MatrixPtr inequalities = inequalities_create(m + fmpz_mat_nrows(equations), n);
    copy_rows(inequalities, 0, M);
    copy_rows(inequalities, m, equations);
    for (slong i = m; i < m + fmpz_mat_nrows(equations); i++)
        set_addelem(inequalities->linset, i + 1);
    dd_ErrorType code = dd_NoError;
    dd_PolyhedraPtr cone = dd_DDMatrix2Poly(inequalities, &code);
    if (code == dd_NoError) {
        dd_MatrixPtr generators = dd_CopyGenerators(cone);
        copy_rays(rays, generators, n);
        dd_FreeMatrix(generators);
    }
    dd_FreePolyhedra(cone);
    dd_FreeMatrix(inequalities);
    return code == dd_NoError || error_set(error, ERROR_RUNTIME, "cddlib failed on the cone, with code %d", (int)code);
}

bool cdd_deepest_point(fmpq *point, bool *binding, const fmpq_mat_t rows)
{
    const slong m = fmpq_mat_nrows(rows), n = fmpq_mat_ncols(rows) - 1;
    dd_MatrixPtr inequalities = inequalities_create(m, n + 1);
    for (slong i = 0; i <= m; i++) {
        for (slong j = 0; i < m && j <= n; j++)
            fmpq_get_mpq(inequalities->matrix[i][(j + 1) % (n + 1)], fmpq_mat_entry(rows, i, j));
        mpq_set_si(inequalities->matrix[i][n + 1], -1, 1);
    }
    inequalities->objective = dd_LPmax;
    mpq_set_ui(inequalities->rowvec[n + 1], 1, 1);
    dd_ErrorType code = dd_NoError;
    dd_LPPtr lp = dd_Matrix2LP(inequalities, &code);
    const bool solved = dd_LPSolve0(lp, dd_DualSimplex, &code) && lp->LPS == dd_Optimal;
    for (slong j = 0; solved && j <= n; j++) {
        const slong row = lp->nbindex[j + 2] - 1;
        fmpq_set_mpq(point + j, lp->sol[j + 1]);
        if (row >= 0 && row < m && mpq_sgn(lp->dsol[j + 1]) > 0)
            binding[row] = true;
    }
    dd_FreeLPData(lp);
    dd_FreeMatrix(inequalities);
    return solved;
}
