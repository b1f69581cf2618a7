#include "proof/matrix/sums.h"

#include <flint/fmpz_vec.h>

/* A positive multiple of p'A. With `majorant`, the negative entries off the diagonal of A count as 0. */
static fmpz *weigh_columns(const SparseMatrix *p, const SparseMatrix *A, bool majorant)
{
    fmpz *slopes = _fmpz_vec_init(A->columns);
    for (slong k = 0; k < sparse_matrix_count(p); k++)
        for (slong i = p->column[k], l = A->start[i]; l < A->start[i + 1]; l++)
            if (!majorant || A->column[l] == i || fmpz_sgn(A->value + l) > 0)
                fmpz_addmul(slopes + A->column[l], p->value + k, A->value + l);
    return slopes;
}

static bool weights_are_positive(const SparseMatrix *p, slong least_count, const Linear *linear, Error *error)
{
    if (!linear->orthant)
        return error_set(error, ERROR_REJECTED,
                         "a sum of the states serves only on the orthant with normal reflection");
    bool positive = sparse_matrix_count(p) >= least_count;
    for (slong k = 0; k < sparse_matrix_count(p); k++)
        positive = positive && fmpz_sgn(p->value + k) > 0;
    return positive || error_set(error, ERROR_REJECTED, "the weights of the sum are not positive");
}

/* At almost all times x_i' is (A x)_i, or else x_i and x_i' are 0. Either way it is at most the majorant's. */
bool sum_decays(const SparseMatrix *p, const Linear *linear, Error *error)
{
    bool holds = weights_are_positive(p, linear->n, linear, error);
    for (slong mode = 0; holds && mode < linear->mode_count; mode++) {
        fmpz *slopes = weigh_columns(p, linear->A + mode, true);
        for (slong j = 0; holds && j < linear->n; j++)
            holds = fmpz_sgn(slopes + j) < 0 ||
                    error_set(error, ERROR_REJECTED, "in mode %ld state %ld may keep the sum from falling", mode + 1,
                              j + 1);
        _fmpz_vec_clear(slopes, linear->n);
    }
    return holds;
}

/* The walls only add to x', so (p'x)' >= p'A x, and that is at least a positive multiple of p'x. */
bool sum_grows(const SparseMatrix *p, const Linear *linear, slong mode, Error *error)
{
    bool holds = weights_are_positive(p, 1, linear, error);
    fmpz *slopes = weigh_columns(p, linear->A + mode, false);
    for (slong j = 0, k = 0; holds && j < linear->n; j++) {
        const bool in_sum = k < sparse_matrix_count(p) && p->column[k] == j;
        k += in_sum;
        holds = fmpz_sgn(slopes + j) >= in_sum ||
                error_set(error, ERROR_REJECTED, "state %ld may keep the sum from growing", j + 1);
    }
    _fmpz_vec_clear(slopes, linear->n);
    return holds;
}
