/* Exact sparse matrices: integers by compressed rows, over one denominator. */
#ifndef CONELYAP_MODEL_SPARSE_MATRIX_H
#define CONELYAP_MODEL_SPARSE_MATRIX_H

#include <flint/fmpq.h>
#include <flint/fmpq_mat.h>
#include <flint/fmpz.h>

#include "model/error.h"

/* Row i holds value[k] / denominator in column[k], for k from start[i] to start[i + 1] - 1. Its columns rise, no value
 * is zero, and the denominator is positive and as small as can be. So equal matrices are stored alike. */
typedef struct {
    slong rows, columns;
    slong *start;
    int *column;
    fmpz *value;
    fmpz_t denominator;
} SparseMatrix;

/* A matrix of zeros. */
void sparse_matrix_init(SparseMatrix *matrix, slong rows, slong columns);
void sparse_matrix_clear(SparseMatrix *matrix);

static inline slong sparse_matrix_count(const SparseMatrix *matrix)
{
    return matrix->start[matrix->rows];
}

void sparse_matrix_init_identity(SparseMatrix *matrix, slong n);
void sparse_matrix_init_transpose(SparseMatrix *transposed, const SparseMatrix *matrix);

/* Initialises `matrix` even when it fails, as sparse_builder_finish does. */
bool sparse_matrix_init_dense(SparseMatrix *matrix, const fmpq_mat_t dense, Error *error);

/* `dense` is initialised, with the same shape. */
void sparse_matrix_get_dense(fmpq_mat_t dense, const SparseMatrix *matrix);

bool sparse_matrix_equal(const SparseMatrix *a, const SparseMatrix *b);
bool sparse_matrix_is_symmetric(const SparseMatrix *matrix);

/* The k-th stored entry, rounded. */
double sparse_matrix_get_d(const SparseMatrix *matrix, slong k);

/* y = matrix x. The two do not overlap. */
void sparse_matrix_apply(fmpq *y, const SparseMatrix *matrix, const fmpq *x);

/* Collects entries in any order. It starts as {0}, and is left so by sparse_builder_finish or sparse_builder_clear. */
typedef struct {
    slong count, capacity;
    struct SparseEntry *entries;
} SparseBuilder;

/* Adds to an entry. Rows and columns count from 0. */
void sparse_builder_add(SparseBuilder *builder, slong row, slong column, const fmpq_t value);

/* The same for a fraction that need not be in lowest terms. The denominator is positive, or NULL for 1. */
void sparse_builder_add_fmpz(SparseBuilder *builder, slong row, slong column, const fmpz_t numerator,
                             const fmpz_t denominator);
void sparse_builder_add_si(SparseBuilder *builder, slong row, slong column, slong numerator, slong denominator);

/* Initialises `matrix`, even on failure, with a shape that holds every entry. Refuses entries whose common denominator
 * takes them past the limit on digits or on bytes. */
bool sparse_builder_finish(SparseMatrix *matrix, SparseBuilder *builder, slong rows, slong columns, Error *error);

void sparse_builder_clear(SparseBuilder *builder);

#endif
