/* Dense kernels beyond the BLAS. Matrices are stored by columns, and factors are lower triangles. */
#ifndef CONELYAP_CONIC_DENSE_H
#define CONELYAP_CONIC_DENSE_H

#include <cblas.h>
#include <stdbool.h>
#include <stddef.h>

/* In place. False unless the matrix is positive definite. */
bool dense_cholesky(int n, double *matrix, int stride);

/* The full inverse of L L'. */
void dense_inverse(int n, const double *factor, double *inverse);

/* The least eigenvalue of inv(L) S inv(L)', a little on the low side. Its error is small beside the larger of
 * `scale` and the eigenvalue itself. */
double dense_least_eigenvalue(int n, const double *factor, const double *symmetric, double scale, double *work);

/* In place, from the lower triangle. */
bool dense_eigenvectors(int n, double *matrix, double *values, double *work);

/* How many doubles of work those two need. */
size_t dense_eigenvalue_work(int n);

/* The largest magnitude, or infinity if there is a NaN. */
double dense_largest(size_t count, const double *values);

#endif
