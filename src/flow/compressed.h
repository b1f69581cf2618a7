/* Sparse matrices of doubles, by compressed rows. */
#ifndef CONELYAP_FLOW_COMPRESSED_H
#define CONELYAP_FLOW_COMPRESSED_H

#include "flow/algebra.h"
#include "model/sparse_matrix.h"

/* Row i holds value[k] in column[k], for k from start[i] to start[i + 1] - 1. */
typedef struct {
    int rows, columns;
    slong *start;
    int *column;
    double *value;
} Compressed;

void compressed_init(Compressed *matrix, const SparseMatrix *exact);

/* Rows `first` to `end` - 1 of [left right]. `right` may be NULL. */
void compressed_init_dense(Compressed *matrix, const fmpq_mat_t left, const fmpq_mat_t right, slong first, slong end);
void compressed_clear(Compressed *matrix);

static inline double compressed_row_times(const Compressed *matrix, int row, const double *x)
{
    double sum = 0;
    for (slong k = matrix->start[row]; k < matrix->start[row + 1]; k++)
        sum += matrix->value[k] * x[matrix->column[k]];
    return sum;
}

#endif
