#include "model/matrix.h"

#include "model/number.h"

void matrix_resize(fmpq_mat_t matrix, slong rows, slong columns)
{
    fmpq_mat_clear(matrix);
    fmpq_mat_init(matrix, rows, columns);
}

json_t *matrix_to_json(const fmpq_mat_t matrix)
{
    json_t *rows = json_array();
    for (slong i = 0; i < fmpq_mat_nrows(matrix); i++)
        json_array_append_new(rows, numbers_to_json(fmpq_mat_entry(matrix, i, 0), fmpq_mat_ncols(matrix)));
    return rows;
}

bool matrix_from_json(fmpq_mat_t matrix, const json_t *json, Error *error)
{
    if (!json_is_array(json) || (slong)json_array_size(json) != fmpq_mat_nrows(matrix))
        return error_set(error, ERROR_REJECTED, "expected a list of %ld rows", fmpq_mat_nrows(matrix));
    for (slong i = 0; i < fmpq_mat_nrows(matrix); i++)
        if (!numbers_from_json(fmpq_mat_entry(matrix, i, 0), fmpq_mat_ncols(matrix), json_array_get(json, i), error))
            return error_locate(error, "row %ld", i + 1);
    return true;
}

void matrix_assign(fmpq_mat_t copy, const fmpq_mat_t matrix)
{
    matrix_resize(copy, fmpq_mat_nrows(matrix), fmpq_mat_ncols(matrix));
    matrix_put(copy, 0, 0, matrix);
}

void matrix_put(fmpq_mat_t matrix, slong row, slong column, const fmpq_mat_t block)
{
    for (slong i = 0; i < fmpq_mat_nrows(block); i++)
        for (slong j = 0; j < fmpq_mat_ncols(block); j++)
            fmpq_set(fmpq_mat_entry(matrix, row + i, column + j), fmpq_mat_entry(block, i, j));
}

void matrix_append(fmpq_mat_t matrix, const fmpq_mat_t rows)
{
    fmpq_mat_t both;
    fmpq_mat_init(both, fmpq_mat_nrows(matrix) + fmpq_mat_nrows(rows), fmpq_mat_ncols(matrix));
    matrix_put(both, 0, 0, matrix);
    matrix_put(both, fmpq_mat_nrows(matrix), 0, rows);
    fmpq_mat_swap(matrix, both);
    fmpq_mat_clear(both);
}

void matrix_init_block(fmpq_mat_t block, const fmpq_mat_t matrix, slong row, slong column, slong rows, slong columns)
{
    fmpq_mat_init(block, rows, columns);
    for (slong i = 0; i < rows; i++)
        for (slong j = 0; j < columns; j++)
            fmpq_set(fmpq_mat_entry(block, i, j), fmpq_mat_entry(matrix, row + i, column + j));
}

void matrix_init_joined(fmpq_mat_t joined, const fmpq_mat_t left, const fmpq_mat_t right)
{
    fmpq_mat_init(joined, fmpq_mat_nrows(left), fmpq_mat_ncols(left) + fmpq_mat_ncols(right));
    matrix_put(joined, 0, 0, left);
    matrix_put(joined, 0, fmpq_mat_ncols(left), right);
}

void matrix_init_product(fmpq_mat_t product, const fmpq_mat_t left, const fmpq_mat_t right)
{
    fmpq_mat_init(product, fmpq_mat_nrows(left), fmpq_mat_ncols(right));
    if (!fmpq_mat_is_empty(left) && !fmpq_mat_is_empty(right))
        fmpq_mat_mul(product, left, right);
}

void matrix_init_transpose(fmpq_mat_t transpose, const fmpq_mat_t matrix)
{
    fmpq_mat_init(transpose, fmpq_mat_ncols(matrix), fmpq_mat_nrows(matrix));
    fmpq_mat_transpose(transpose, matrix);
}

static slong count_marked(const bool *marks, slong size)
{
    slong count = 0;
    for (slong i = 0; i < size; i++)
        count += !marks || marks[i];
    return count;
}

void matrix_init_chosen(fmpq_mat_t chosen, const fmpq_mat_t matrix, const bool *rows, const bool *columns)
{
    fmpq_mat_init(chosen, count_marked(rows, fmpq_mat_nrows(matrix)), count_marked(columns, fmpq_mat_ncols(matrix)));
    for (slong i = 0, row = 0; i < fmpq_mat_nrows(matrix); i++) {
        if (rows && !rows[i])
            continue;
        for (slong j = 0, column = 0; j < fmpq_mat_ncols(matrix); j++)
            if (!columns || columns[j])
                fmpq_set(fmpq_mat_entry(chosen, row, column++), fmpq_mat_entry(matrix, i, j));
        row++;
    }
}

void matrix_init_echelon(fmpq_mat_t echelon, const fmpq_mat_t matrix)
{
    fmpq_mat_t full;
    fmpq_mat_init(full, fmpq_mat_nrows(matrix), fmpq_mat_ncols(matrix));
    const slong rank = fmpq_mat_is_zero(matrix) ? 0 : fmpq_mat_rref(full, matrix);
    matrix_init_block(echelon, full, 0, 0, rank, fmpq_mat_ncols(matrix));
    fmpq_mat_clear(full);
}

void matrix_init_kernel(fmpq_mat_t kernel, const fmpq_mat_t matrix)
{
    fmpq_mat_t echelon;
    matrix_init_echelon(echelon, matrix);
    const slong n = fmpq_mat_ncols(matrix), rank = fmpq_mat_nrows(echelon);
    slong *pivot_column = flint_malloc((rank + 1) * sizeof(slong));
    fmpq_mat_init(kernel, n, n - rank);
    for (slong j = 0, pivots = 0; j < n; j++) {
        if (pivots < rank && !fmpq_is_zero(fmpq_mat_entry(echelon, pivots, j))) {
            pivot_column[pivots++] = j;
            continue;
        }
        fmpq_one(fmpq_mat_entry(kernel, j, j - pivots));
        for (slong i = 0; i < pivots; i++)
            fmpq_neg(fmpq_mat_entry(kernel, pivot_column[i], j - pivots), fmpq_mat_entry(echelon, i, j));
    }
    flint_free(pivot_column);
    fmpq_mat_clear(echelon);
}

slong matrix_mark_independent(bool *marks, const fmpq_mat_t matrix)
{
    fmpq_mat_t transpose, echelon;
    matrix_init_transpose(transpose, matrix);
    matrix_init_echelon(echelon, transpose);
    slong rank = 0;
    for (slong i = 0; i < fmpq_mat_nrows(matrix); i++) {
        marks[i] = rank < fmpq_mat_nrows(echelon) && !fmpq_is_zero(fmpq_mat_entry(echelon, rank, i));
        rank += marks[i];
    }
    MATRICES_CLEAR(transpose, echelon);
    return rank;
}

/* With independent normals N, the projector is I - N' (N N')^-1 N. */
void matrix_project(fmpq_mat_t columns, const fmpq_mat_t normals)
{
    if (fmpq_mat_is_zero(normals) || fmpq_mat_is_empty(columns))
        return;
    fmpq_mat_t basis, transpose, gram, heights, weights, normal_part;
    matrix_init_echelon(basis, normals);
    matrix_init_transpose(transpose, basis);
    matrix_init_product(gram, basis, transpose);
    matrix_init_product(heights, basis, columns);
    fmpq_mat_init_set(weights, heights);
    fmpq_mat_solve(weights, gram, heights);
    matrix_init_product(normal_part, transpose, weights);
    fmpq_mat_sub(columns, columns, normal_part);
    MATRICES_CLEAR(basis, transpose, gram, heights, weights, normal_part);
}

void matrix_project_rows(fmpq_mat_t rows, const fmpq_mat_t normals)
{
    fmpq_mat_t columns;
    matrix_init_transpose(columns, rows);
    matrix_project(columns, normals);
    fmpq_mat_transpose(rows, columns);
    fmpq_mat_clear(columns);
}

void matrix_add_product(fmpq *sum, const fmpq_mat_t matrix, const fmpq *vector)
{
    for (slong j = 0; j < fmpq_mat_ncols(matrix); j++)
        for (slong i = 0; i < fmpq_mat_nrows(matrix) && !fmpq_is_zero(vector + j); i++)
            if (!fmpq_is_zero(fmpq_mat_entry(matrix, i, j)))
                fmpq_addmul(sum + i, fmpq_mat_entry(matrix, i, j), vector + j);
}

bool matrix_row_is_zero(const fmpq_mat_t matrix, slong row)
{
    for (slong j = 0; j < fmpq_mat_ncols(matrix); j++)
        if (!fmpq_is_zero(fmpq_mat_entry(matrix, row, j)))
            return false;
    return true;
}

void matrices_clear(fmpq_mat_struct *const *matrices)
{
    while (*matrices)
        fmpq_mat_clear(*matrices++);
}
