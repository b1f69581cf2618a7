#include "flow/compressed.h"

#include <string.h>

static void allocate(Compressed *matrix, slong rows, slong columns, slong count)
{
    *matrix = (Compressed){(int)rows, (int)columns, ZEROS(slong, rows + 1), ZEROS(int, count), ZEROS(double, count)};
}

void compressed_init(Compressed *matrix, const SparseMatrix *exact)
{
    allocate(matrix, exact->rows, exact->columns, sparse_matrix_count(exact));
    memcpy(matrix->start, exact->start, (size_t)(exact->rows + 1) * sizeof *matrix->start);
    for (slong k = 0; k < sparse_matrix_count(exact); k++) {
        matrix->column[k] = exact->column[k];
        matrix->value[k] = sparse_matrix_get_d(exact, k);
    }
}

void compressed_init_dense(Compressed *matrix, const fmpq_mat_t left, const fmpq_mat_t right, slong first, slong end)
{
    const slong split = fmpq_mat_ncols(left), columns = split + (right ? fmpq_mat_ncols(right) : 0);
    allocate(matrix, end - first, columns, (end - first) * columns);
    for (slong i = first, count = 0; i < end; i++) {
        for (slong j = 0; j < columns; j++) {
            const fmpq *entry = j < split || !right ? fmpq_mat_entry(left, i, j) : fmpq_mat_entry(right, i, j - split);
            if (!fmpq_is_zero(entry)) {
                matrix->column[count] = (int)j;
                matrix->value[count++] = exact_round(entry, 0);
            }
        }
        matrix->start[i - first + 1] = count;
    }
}

void compressed_clear(Compressed *matrix)
{
    flint_free(matrix->start);
    flint_free(matrix->column);
    flint_free(matrix->value);
}
