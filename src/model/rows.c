#include "model/rows.h"

#include <flint/fmpz_vec.h>
#include <flint/nmod_mat.h>
#include <math.h>
#include <stdlib.h>

#include "model/limits.h"
#include "model/matrix.h"
#include "model/number.h"

static void divide_by_content(fmpz_mat_t rows)
{
    const slong n = fmpz_mat_ncols(rows);
    fmpz_t content;
    fmpz_init(content);
    for (slong i = 0; i < fmpz_mat_nrows(rows); i++) {
        fmpz *row = fmpz_mat_entry(rows, i, 0);
        _fmpz_vec_content(content, row, n);
        if (!fmpz_is_zero(content))
            _fmpz_vec_scalar_divexact_fmpz(row, row, n, content);
    }
    fmpz_clear(content);
}

static bool denominators_fit(const fmpq_mat_t matrix, Error *error)
{
    fmpz_t common;
    fmpz_init(common);
    bool fits = true;
    double bits = 0;
    for (slong i = 0; fits && i < fmpq_mat_nrows(matrix); i++) {
        fmpz_one(common);
        for (slong j = 0; fits && j < fmpq_mat_ncols(matrix); j++) {
            fmpz_lcm(common, common, fmpq_mat_entry_den(matrix, i, j));
            bits += (double)fmpz_bits(common);
            fits = number_fits(common) && bits / 8 <= LIMIT_EXACT_BYTES;
        }
    }
    fmpz_clear(common);
    return fits || error_set(error, ERROR_INPUT, "the rows' common denominators pass the limit of %d digits or %d MiB",
                             LIMIT_DIGITS, LIMIT_EXACT_BYTES >> 20);
}

bool rows_init_primitive(fmpz_mat_t rows, const fmpq_mat_t matrix, Error *error)
{
    fmpz_mat_init(rows, fmpq_mat_nrows(matrix), fmpq_mat_ncols(matrix));
    if (!denominators_fit(matrix, error))
        return false;
    fmpq_mat_get_fmpz_mat_rowwise(rows, NULL, matrix);
    divide_by_content(rows);
    return true;
}

void rows_init_chosen(fmpz_mat_t chosen, const fmpz_mat_t rows, const bool *marks)
{
    const slong n = fmpz_mat_ncols(rows);
    slong count = 0;
    for (slong i = 0; i < fmpz_mat_nrows(rows); i++)
        count += marks[i];
    fmpz_mat_init(chosen, count, n);
    for (slong i = 0, k = 0; i < fmpz_mat_nrows(rows); i++)
        if (marks[i])
            _fmpz_vec_set(fmpz_mat_entry(chosen, k++, 0), fmpz_mat_entry(rows, i, 0), n);
}

void rows_mark_distinct(bool *marks, const fmpz_mat_t rows)
{
    const slong n = fmpz_mat_ncols(rows);
    for (slong i = 0; i < fmpz_mat_nrows(rows); i++) {
        marks[i] = !_fmpz_vec_is_zero(fmpz_mat_entry(rows, i, 0), n);
        for (slong k = 0; marks[i] && k < i; k++)
            marks[i] = !_fmpz_vec_equal(fmpz_mat_entry(rows, i, 0), fmpz_mat_entry(rows, k, 0), n);
    }
}

/* Never above the rank, as a minor that is not zero modulo a prime is not zero. */
static slong modular_rank(const fmpz_mat_t rows)
{
    nmod_mat_t residues;
    nmod_mat_init(residues, fmpz_mat_nrows(rows), fmpz_mat_ncols(rows), n_nextprime(UWORD(3) << 28, 1));
    fmpz_mat_get_nmod_mat(residues, rows);
    const slong rank = nmod_mat_rank(residues);
    nmod_mat_clear(residues);
    return rank;
}

bool rows_surely_independent(const fmpz_mat_t rows)
{
    return modular_rank(rows) == fmpz_mat_nrows(rows);
}

/* With its columns reversed, the matrix has an echelon form whose free columns give the kernel's echelon basis. */
static void read_off_kernel(fmpz_mat_t kernel, const fmpz_mat_t echelon, slong rank, const fmpz_t pivot)
{
    const slong n = fmpz_mat_ncols(echelon);
    slong *pivot_column = flint_malloc((rank + 1) * sizeof(slong));
    for (slong j = 0, pivots = 0, k = n - rank; j < n; j++) {
        if (pivots < rank && !fmpz_is_zero(fmpz_mat_entry(echelon, pivots, j))) {
            pivot_column[pivots++] = j;
            continue;
        }
        fmpz *vector = fmpz_mat_entry(kernel, --k, 0);
        fmpz_abs(vector + n - 1 - j, pivot);
        for (slong i = 0; i < pivots; i++)
            fmpz_mul_si(vector + n - 1 - pivot_column[i], fmpz_mat_entry(echelon, i, j), -fmpz_sgn(pivot));
    }
    flint_free(pivot_column);
    divide_by_content(kernel);
}

bool rows_init_kernel(fmpz_mat_t kernel, const fmpz_mat_t rows, Error *error)
{
    const slong m = fmpz_mat_nrows(rows), n = fmpz_mat_ncols(rows), least_rank = modular_rank(rows);
    const double operations = (double)(least_rank * least_rank * (n - least_rank + 1) + m * n);
    if (least_rank == n || !rows_work_fits(rows, operations, "finding the dependent rows", error)) {
        fmpz_mat_init(kernel, 0, n);
        return least_rank == n;
    }
    fmpz_mat_t echelon;
    fmpz_t pivot;
    fmpz_mat_init_set(echelon, rows);
    fmpz_init_set_ui(pivot, 1);
    fmpz_mat_invert_cols(echelon, NULL);
    const slong rank = fmpz_mat_is_zero(echelon) ? 0 : fmpz_mat_rref(echelon, pivot, echelon);
    fmpz_mat_init(kernel, n - rank, n);
    read_off_kernel(kernel, echelon, rank, pivot);
    fmpz_clear(pivot);
    fmpz_mat_clear(echelon);
    return true;
}

typedef struct {
    const fmpz *entries;
    slong count;
} Row;

static int compare_falling(const void *left, const void *right)
{
    const Row *a = left, *b = right;
    int order = 0;
    for (slong j = 0; !order && j < a->count; j++)
        order = fmpz_cmp(b->entries + j, a->entries + j);
    return order;
}

void rows_sort(fmpq_mat_t sorted, const fmpz_mat_t rows)
{
    const slong m = fmpz_mat_nrows(rows), n = fmpz_mat_ncols(rows);
    Row *order = flint_malloc((m + 1) * sizeof *order);
    for (slong i = 0; i < m; i++)
        order[i] = (Row){fmpz_mat_entry(rows, i, 0), n};
    qsort(order, m, sizeof *order, compare_falling);
    matrix_resize(sorted, m, n);
    for (slong i = 0; i < m; i++)
        for (slong j = 0; j < n; j++)
            fmpz_set(fmpq_mat_entry_num(sorted, i, j), order[i].entries + j);
    flint_free(order);
}

/* A minor has about as many bits as the mean entry times its order. */
bool rows_work_fits(const fmpz_mat_t rows, double operations, const char *task, Error *error)
{
    enum { OVERHEAD_WORDS = 4 };
    const slong m = fmpz_mat_nrows(rows), n = fmpz_mat_ncols(rows);
    double bits = 0;
    for (slong i = 0; i < m; i++)
        bits += (double)FLINT_ABS(_fmpz_vec_max_bits(fmpz_mat_entry(rows, i, 0), n));
    const double words = OVERHEAD_WORDS + bits * (double)FLINT_MIN(m, n) / (double)FLINT_MAX(m, 1) / FLINT_BITS;
    return operations * words * sqrt(words) <= LIMIT_CONE_WORK ||
           error_set(error, ERROR_INPUT, "%s would pass the limit of %.0e steps; use fewer rows or shorter numbers",
                     task, (double)LIMIT_CONE_WORK);
}
