/* The criss-cross method with the least-index rule, which for a P-matrix is Murty's. Row i of the tableau gives a basic
 * variable in terms of the others and, in the last column, its value. */
#include "model/lcp.h"

#include "model/matrix.h"

enum { MAX_PIVOTS = 2000 };

/* Variable i < m is w_i, and m + i is lambda_i. The tableau is [I, -M | q] up to row operations. */
static void pivot(fmpq_mat_t T, slong *basic, slong row, slong variable)
{
    fmpq_t factor;
    fmpq_init(factor);
    fmpq_inv(factor, fmpq_mat_entry(T, row, variable));
    for (slong j = 0; j < fmpq_mat_ncols(T); j++)
        fmpq_mul(fmpq_mat_entry(T, row, j), fmpq_mat_entry(T, row, j), factor);
    for (slong i = 0; i < fmpq_mat_nrows(T); i++) {
        fmpq_set(factor, fmpq_mat_entry(T, i, variable));
        for (slong j = 0; j < fmpq_mat_ncols(T) && i != row && !fmpq_is_zero(factor); j++)
            fmpq_submul(fmpq_mat_entry(T, i, j), factor, fmpq_mat_entry(T, row, j));
    }
    basic[row] = variable;
    fmpq_clear(factor);
}

/* Raises the negative variable of row r, and keeps pair i in row i. False when nothing can raise it. */
static bool step(fmpq_mat_t T, slong *basic, slong r)
{
    const slong m = fmpq_mat_nrows(T), own = (basic[r] + m) % (2 * m);
    if (!fmpq_is_zero(fmpq_mat_entry(T, r, own))) {
        pivot(T, basic, r, own);
        return true;
    }
    for (slong s = 0; s < m; s++) {
        const slong other = (basic[s] + m) % (2 * m);
        if (fmpq_sgn(fmpq_mat_entry(T, r, other)) >= 0 || fmpq_is_zero(fmpq_mat_entry(T, s, own)))
            continue;
        pivot(T, basic, r, other);
        pivot(T, basic, s, own);
        for (slong j = 0; j <= 2 * m; j++)
            fmpq_swap(fmpq_mat_entry(T, r, j), fmpq_mat_entry(T, s, j));
        basic[r] = own;
        basic[s] = other;
        return true;
    }
    return false;
}

bool lcp_solve(fmpq *lambda, const fmpq_mat_t M, const fmpq *q)
{
    const slong m = fmpq_mat_nrows(M);
    slong *basic = flint_malloc((m + 1) * sizeof(slong)), r = 0;
    fmpq_mat_t T;
    fmpq_mat_init(T, m, 2 * m + 1);
    matrix_put(T, 0, m, M);
    fmpq_mat_neg(T, T);
    for (slong i = 0; i < m; i++) {
        basic[i] = i;
        fmpq_one(fmpq_mat_entry(T, i, i));
        fmpq_set(fmpq_mat_entry(T, i, 2 * m), q + i);
    }
    for (int pivots = 0; pivots < MAX_PIVOTS; pivots++) {
        r = 0;
        while (r < m && fmpq_sgn(fmpq_mat_entry(T, r, 2 * m)) >= 0)
            r++;
        if (r == m || !step(T, basic, r))
            break;
    }
    for (slong i = 0; i < m; i++) {
        fmpq_zero(lambda + i);
        if (basic[i] >= m)
            fmpq_set(lambda + i, fmpq_mat_entry(T, i, 2 * m));
    }
    fmpq_mat_clear(T);
    flint_free(basic);
    return r == m;
}
