#include "model/sparse_matrix.h"

#include <flint/fmpz_vec.h>
#include <math.h>
#include <string.h>

#include "model/limits.h"
#include "model/number.h"

struct SparseEntry {
    int row, column;
    fmpz numerator, denominator;
};

static void init_with_room(SparseMatrix *matrix, slong rows, slong columns, slong count)
{
    *matrix = (SparseMatrix){.rows = rows, .columns = columns};
    matrix->start = flint_calloc(rows + 2, sizeof(slong));
    matrix->column = flint_malloc((count + 1) * sizeof(int));
    matrix->value = flint_calloc(count + 1, sizeof(fmpz));
    fmpz_init_set_ui(matrix->denominator, 1);
}

void sparse_matrix_init(SparseMatrix *matrix, slong rows, slong columns)
{
    init_with_room(matrix, rows, columns, 0);
}

void sparse_matrix_clear(SparseMatrix *matrix)
{
    if (!matrix->start)
        return;
    _fmpz_vec_clear(matrix->value, sparse_matrix_count(matrix));
    flint_free(matrix->column);
    flint_free(matrix->start);
    fmpz_clear(matrix->denominator);
    *matrix = (SparseMatrix){0};
}

void sparse_matrix_init_identity(SparseMatrix *matrix, slong n)
{
    init_with_room(matrix, n, n, n);
    for (slong i = 0; i < n; i++) {
        matrix->start[i + 1] = i + 1;
        matrix->column[i] = (int)i;
        fmpz_one(matrix->value + i);
    }
}

/* A counting sort. With the length of row i in start[i + 2], this leaves its first free place in start[i + 1], and
 * filling the rows then moves every start to where it belongs. */
static void accumulate_starts(SparseMatrix *matrix)
{
    for (slong i = 2; i <= matrix->rows; i++)
        matrix->start[i] += matrix->start[i - 1];
}

void sparse_matrix_init_transpose(SparseMatrix *transposed, const SparseMatrix *matrix)
{
    init_with_room(transposed, matrix->columns, matrix->rows, sparse_matrix_count(matrix));
    fmpz_set(transposed->denominator, matrix->denominator);
    for (slong k = 0; k < sparse_matrix_count(matrix); k++)
        transposed->start[matrix->column[k] + 2]++;
    accumulate_starts(transposed);
    for (slong i = 0; i < matrix->rows; i++)
        for (slong k = matrix->start[i]; k < matrix->start[i + 1]; k++) {
            const slong place = transposed->start[matrix->column[k] + 1]++;
            transposed->column[place] = (int)i;
            fmpz_set(transposed->value + place, matrix->value + k);
        }
}

bool sparse_matrix_init_dense(SparseMatrix *matrix, const fmpq_mat_t dense, Error *error)
{
    SparseBuilder builder = {0};
    for (slong i = 0; i < fmpq_mat_nrows(dense); i++)
        for (slong j = 0; j < fmpq_mat_ncols(dense); j++)
            sparse_builder_add(&builder, i, j, fmpq_mat_entry(dense, i, j));
    return sparse_builder_finish(matrix, &builder, fmpq_mat_nrows(dense), fmpq_mat_ncols(dense), error);
}

void sparse_matrix_get_dense(fmpq_mat_t dense, const SparseMatrix *matrix)
{
    fmpq_mat_zero(dense);
    for (slong i = 0; i < matrix->rows; i++)
        for (slong k = matrix->start[i]; k < matrix->start[i + 1]; k++)
            fmpq_set_fmpz_frac(fmpq_mat_entry(dense, i, matrix->column[k]), matrix->value + k, matrix->denominator);
}

bool sparse_matrix_equal(const SparseMatrix *a, const SparseMatrix *b)
{
    return a->rows == b->rows && a->columns == b->columns && fmpz_equal(a->denominator, b->denominator) &&
           memcmp(a->start, b->start, (a->rows + 1) * sizeof(slong)) == 0 &&
           memcmp(a->column, b->column, sparse_matrix_count(a) * sizeof(int)) == 0 &&
           _fmpz_vec_equal(a->value, b->value, sparse_matrix_count(a));
}

bool sparse_matrix_is_symmetric(const SparseMatrix *matrix)
{
    SparseMatrix transposed;
    sparse_matrix_init_transpose(&transposed, matrix);
    const bool symmetric = sparse_matrix_equal(matrix, &transposed);
    sparse_matrix_clear(&transposed);
    return symmetric;
}

double sparse_matrix_get_d(const SparseMatrix *matrix, slong k)
{
    if (!COEFF_IS_MPZ(matrix->value[k]) && !COEFF_IS_MPZ(*matrix->denominator))
        return (double)matrix->value[k] / (double)*matrix->denominator;
    slong above, below;
    const double ratio = fmpz_get_d_2exp(&above, matrix->value + k) / fmpz_get_d_2exp(&below, matrix->denominator);
    return ldexp(ratio, (int)(above - below));
}

void sparse_matrix_apply(fmpq *y, const SparseMatrix *matrix, const fmpq *x)
{
    fmpq_t term;
    fmpq_init(term);
    for (slong i = 0; i < matrix->rows; i++) {
        fmpq_zero(y + i);
        for (slong k = matrix->start[i]; k < matrix->start[i + 1]; k++) {
            if (fmpq_is_zero(x + matrix->column[k]))
                continue;
            fmpq_mul_fmpz(term, x + matrix->column[k], matrix->value + k);
            fmpq_add(y + i, y + i, term);
        }
        fmpq_div_fmpz(y + i, y + i, matrix->denominator);
    }
    fmpq_clear(term);
}

static struct SparseEntry *next_entry(SparseBuilder *builder, slong row, slong column)
{
    if (builder->count == builder->capacity) {
        builder->capacity = 2 * builder->capacity + 64;
        builder->entries = flint_realloc(builder->entries, builder->capacity * sizeof *builder->entries);
    }
    builder->entries[builder->count] = (struct SparseEntry){(int)row, (int)column, 0, 1};
    return builder->entries + builder->count++;
}

void sparse_builder_add_fmpz(SparseBuilder *builder, slong row, slong column, const fmpz_t numerator,
                             const fmpz_t denominator)
{
    if (fmpz_is_zero(numerator))
        return;
    struct SparseEntry *entry = next_entry(builder, row, column);
    fmpz_set(&entry->numerator, numerator);
    if (denominator)
        fmpz_set(&entry->denominator, denominator);
}

void sparse_builder_add(SparseBuilder *builder, slong row, slong column, const fmpq_t value)
{
    sparse_builder_add_fmpz(builder, row, column, fmpq_numref(value), fmpq_denref(value));
}

void sparse_builder_add_si(SparseBuilder *builder, slong row, slong column, slong numerator, slong denominator)
{
    if (!numerator)
        return;
    struct SparseEntry *entry = next_entry(builder, row, column);
    fmpz_set_si(&entry->numerator, numerator);
    fmpz_set_si(&entry->denominator, denominator);
}

void sparse_builder_clear(SparseBuilder *builder)
{
    for (slong k = 0; k < builder->count; k++) {
        fmpz_clear(&builder->entries[k].numerator);
        fmpz_clear(&builder->entries[k].denominator);
    }
    flint_free(builder->entries);
    *builder = (SparseBuilder){0};
}

static bool find_denominator(fmpz_t common, const SparseBuilder *builder, Error *error)
{
    for (slong k = 0; k < builder->count; k++) {
        const fmpz *own = &builder->entries[k].denominator;
        if (fmpz_is_one(own) || fmpz_equal(own, common) || fmpz_divisible(common, own))
            continue;
        fmpz_lcm(common, common, own);
        if (!number_fits(common) || (double)builder->count * (double)fmpz_bits(common) / 8 > LIMIT_EXACT_BYTES)
            return error_set(error, ERROR_INPUT,
                             "over their common denominator the entries pass the limit of %d digits or %d MiB; "
                             "write them as decimals",
                             LIMIT_DIGITS, LIMIT_EXACT_BYTES >> 20);
    }
    return true;
}

/* Row j of `columns` takes the entries of column j, in any order and with repeats. */
static void init_by_columns(SparseMatrix *columns, SparseBuilder *builder, slong height, slong width,
                            const fmpz_t denominator)
{
    init_with_room(columns, width, height, builder->count);
    fmpz_set(columns->denominator, denominator);
    for (slong k = 0; k < builder->count; k++)
        columns->start[builder->entries[k].column + 2]++;
    accumulate_starts(columns);
    for (slong k = 0; k < builder->count; k++) {
        struct SparseEntry *entry = builder->entries + k;
        const slong place = columns->start[entry->column + 1]++;
        columns->column[place] = entry->row;
        fmpz_swap(columns->value + place, &entry->numerator);
        if (!fmpz_equal(&entry->denominator, denominator)) {
            fmpz_divexact(&entry->denominator, denominator, &entry->denominator);
            fmpz_mul(columns->value + place, columns->value + place, &entry->denominator);
        }
    }
}

/* Sums the repeats in sorted rows, and drops the zeros. */
static void merge_repeats(SparseMatrix *matrix)
{
    slong kept = 0;
    for (slong i = 0, k = 0; i < matrix->rows; i++) {
        for (const slong end = matrix->start[i + 1]; k < end; k++)
            if (k + 1 < end && matrix->column[k + 1] == matrix->column[k]) {
                fmpz_add(matrix->value + k + 1, matrix->value + k + 1, matrix->value + k);
                fmpz_zero(matrix->value + k);
            } else if (!fmpz_is_zero(matrix->value + k)) {
                matrix->column[kept] = matrix->column[k];
                fmpz_swap(matrix->value + kept++, matrix->value + k);
            }
        matrix->start[i + 1] = kept;
    }
}

static void reduce_to_lowest_terms(SparseMatrix *matrix)
{
    fmpz_t common;
    fmpz_init_set(common, matrix->denominator);
    for (slong k = 0; k < sparse_matrix_count(matrix) && !fmpz_is_one(common); k++)
        fmpz_gcd(common, common, matrix->value + k);
    if (!fmpz_is_one(common)) {
        _fmpz_vec_scalar_divexact_fmpz(matrix->value, matrix->value, sparse_matrix_count(matrix), common);
        fmpz_divexact(matrix->denominator, matrix->denominator, common);
    }
    fmpz_clear(common);
}

bool sparse_builder_finish(SparseMatrix *matrix, SparseBuilder *builder, slong rows, slong columns, Error *error)
{
    fmpz_t denominator;
    fmpz_init_set_ui(denominator, 1);
    const bool fits = find_denominator(denominator, builder, error);
    if (!fits)
        sparse_builder_clear(builder);
    SparseMatrix by_columns;
    init_by_columns(&by_columns, builder, rows, columns, denominator);
    sparse_builder_clear(builder);
    sparse_matrix_init_transpose(matrix, &by_columns);
    sparse_matrix_clear(&by_columns);
    merge_repeats(matrix);
    reduce_to_lowest_terms(matrix);
    fmpz_clear(denominator);
    return fits;
}
