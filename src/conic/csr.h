/* Sparse matrices of doubles, by compressed rows. */
#ifndef CONELYAP_CONIC_CSR_H
#define CONELYAP_CONIC_CSR_H

#include <petscmat.h>

#include "model/sparse_matrix.h"

/* Row i holds the entries from start[i] to start[i + 1]. It starts as {0}. */
typedef struct {
    PetscInt rows, columns;
    PetscInt *start, *index;
    double *value;
    PetscInt row_room, room;
} Csr;

/* No rows yet. They are added one after the other, each by its entries and then csr_end_row. */
void csr_init(Csr *matrix, PetscInt columns);
void csr_push(Csr *matrix, PetscInt column, double value);
void csr_end_row(Csr *matrix);

void csr_init_exact(Csr *matrix, const SparseMatrix *exact);

/* Its rows come out sorted. */
void csr_init_transpose(Csr *transposed, const Csr *matrix);

void csr_sort(Csr *matrix);

/* From a full matrix by columns, without its zeros. */
void csr_init_dense(Csr *matrix, const double *dense, PetscInt rows, PetscInt columns);

/* a b + weight c, with rows in any order. Without b it is a + weight c, and without c only a b. */
void csr_init_sum(Csr *sum, const Csr *a, const Csr *b, double weight, const Csr *c);

void csr_clear(Csr *matrix);

static inline PetscInt csr_count(const Csr *matrix)
{
    return matrix->start[matrix->rows];
}

static inline PetscInt csr_length(const Csr *matrix, PetscInt row)
{
    return matrix->start[row + 1] - matrix->start[row];
}

static inline double csr_dot(const Csr *matrix, PetscInt row, const double *x)
{
    double sum = 0;
    for (PetscInt k = matrix->start[row]; k < matrix->start[row + 1]; k++)
        sum += matrix->value[k] * x[matrix->index[k]];
    return sum;
}

/* y += weight * row */
static inline void csr_add_row(double *y, double weight, const Csr *matrix, PetscInt row)
{
    for (PetscInt k = matrix->start[row]; k < matrix->start[row + 1]; k++)
        y[matrix->index[k]] += weight * matrix->value[k];
}

double csr_diagonal(const Csr *matrix, PetscInt row);

/* y += weight * matrix x */
void csr_apply(double *y, double weight, const Csr *matrix, const double *x);

/* Multiplies entry (i, j) by left[i] right[j]. Either may be NULL. */
void csr_scale(Csr *matrix, const double *left, const double *right);

/* The multiplications of the product a b. */
double csr_product_work(const Csr *a, const Csr *b);

/* A sequential PETSc matrix on the same arrays. The rows must be sorted. */
PetscErrorCode csr_wrap(const Csr *matrix, Mat *wrapped);

/* Overwrites b by the solution of matrix x = b, from MUMPS on this rank, unless the factors would take more than that
 * many bytes, or more than some seconds. The rows must be sorted. */
PetscErrorCode csr_solve(const Csr *matrix, double *b, double memory_limit, bool *solved);

#endif
