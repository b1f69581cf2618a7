/* Sparse matrices of doubles, by compressed rows. */
#ifndef CONELYAP_METHODS_MATRIX_COMPRESSED_H
#define CONELYAP_METHODS_MATRIX_COMPRESSED_H

#include <petscmat.h>

#include "model/sparse_matrix.h"

/* Row i holds the entries from start[i] to start[i + 1]. It starts as {0}. */
typedef struct {
    PetscInt rows, columns;
    PetscInt *start, *index;
    double *value;
    PetscInt row_room, room;
} Compressed;

/* No rows yet. They are added one after the other, each by its entries and then compressed_end_row. */
void compressed_init(Compressed *matrix, PetscInt columns);
void compressed_push(Compressed *matrix, PetscInt column, double value);
void compressed_end_row(Compressed *matrix);

void compressed_init_exact(Compressed *matrix, const SparseMatrix *exact);

/* Its rows come out sorted. */
void compressed_init_transpose(Compressed *transposed, const Compressed *matrix);

void compressed_sort(Compressed *matrix);

/* From a full matrix by columns, without its zeros. */
void compressed_init_dense(Compressed *matrix, const double *dense, PetscInt rows, PetscInt columns);

/* a b + weight c, with rows in any order. Without b it is a + weight c, and without c only a b. */
void compressed_init_sum(Compressed *sum, const Compressed *a, const Compressed *b, double weight, const Compressed *c);

void compressed_clear(Compressed *matrix);

static inline PetscInt compressed_count(const Compressed *matrix)
{
    return matrix->start[matrix->rows];
}

static inline PetscInt compressed_length(const Compressed *matrix, PetscInt row)
{
    return matrix->start[row + 1] - matrix->start[row];
}

static inline double compressed_dot(const Compressed *matrix, PetscInt row, const double *x)
{
    double sum = 0;
    for (PetscInt k = matrix->start[row]; k < matrix->start[row + 1]; k++)
        sum += matrix->value[k] * x[matrix->index[k]];
    return sum;
}

/* y += weight * row */
static inline void compressed_add_row(double *y, double weight, const Compressed *matrix, PetscInt row)
{
    for (PetscInt k = matrix->start[row]; k < matrix->start[row + 1]; k++)
        y[matrix->index[k]] += weight * matrix->value[k];
}

double compressed_diagonal(const Compressed *matrix, PetscInt row);

/* y += weight * matrix x */
void compressed_apply(double *y, double weight, const Compressed *matrix, const double *x);

/* Multiplies entry (i, j) by left[i] right[j]. Either may be NULL. */
void compressed_scale(Compressed *matrix, const double *left, const double *right);

/* The multiplications of the product a b. */
double compressed_product_work(const Compressed *a, const Compressed *b);

/* A sequential PETSc matrix on the same arrays. The rows must be sorted. */
PetscErrorCode compressed_wrap(const Compressed *matrix, Mat *wrapped);

/* Overwrites b by the solution of matrix x = b, from MUMPS on this rank, unless the factors would take more than that
 * many bytes, or more than some seconds. The rows must be sorted. */
PetscErrorCode compressed_solve(const Compressed *matrix, double *b, double memory_limit, bool *solved);

#endif
