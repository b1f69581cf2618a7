#include "conic/dense.h"

#include <math.h>
#include <string.h>

void dpotrf_(const char *triangle, const int *n, double *a, const int *stride, int *info, size_t triangle_length);
void dpotri_(const char *triangle, const int *n, double *a, const int *stride, int *info, size_t triangle_length);
void dsyev_(const char *job, const char *triangle, const int *n, double *a, const int *stride, double *values,
            double *work, const int *work_size, int *info, size_t job_length, size_t triangle_length);
void dsterf_(const int *n, double *diagonal, double *off_diagonal, int *info);

enum { LANCZOS_STEPS = 48, LANCZOS_CHECK_EVERY = 4 };
static const double LANCZOS_TOLERANCE = 5e-3;

bool dense_cholesky(int n, double *matrix, int stride)
{
    int info;
    dpotrf_("L", &n, matrix, &stride, &info, 1);
    return info == 0 && isfinite(matrix[(size_t)(n - 1) * (size_t)(stride + 1)]);
}

void dense_inverse(int n, const double *factor, double *inverse)
{
    const size_t order = (size_t)n;
    int info;
    memcpy(inverse, factor, order * order * sizeof(double));
    dpotri_("L", &n, inverse, &n, &info, 1);
    for (size_t j = 0; j < order; j++)
        for (size_t i = 0; i < j; i++)
            inverse[i + j * order] = inverse[j + i * order];
}

/* The least Ritz value after k Lanczos steps, and the norm of its residual. */
static double least_ritz_value(int k, const double *alpha, const double *beta, double *residual)
{
    double values[LANCZOS_STEPS], off_diagonal[LANCZOS_STEPS];
    int info;
    memcpy(values, alpha, (size_t)k * sizeof(double));
    memcpy(off_diagonal, beta, (size_t)k * sizeof(double));
    dsterf_(&k, values, off_diagonal, &info);

    /* The eigenvector with last entry 1. The recurrence is stable in this direction. */
    double entry = 1, later = 0, squares = 1;
    for (int i = k - 1; i > 0; i--) {
        const double earlier = ((values[0] - alpha[i]) * entry - beta[i] * later) / beta[i - 1];
        later = entry;
        entry = earlier;
        squares += entry * entry;
    }
    *residual = isfinite(squares) ? beta[k - 1] / sqrt(squares) : 0;
    return values[0];
}

size_t dense_eigenvalue_work(int n)
{
    return (size_t)n * (LANCZOS_STEPS + 2);
}

bool dense_eigenvectors(int n, double *matrix, double *values, double *work)
{
    const int work_size = n * LANCZOS_STEPS;
    int info;
    dsyev_("V", "L", &n, matrix, &n, values, work, &work_size, &info, 1, 1);
    return info == 0;
}

/* Fixed, and with no pattern that a structured problem could be orthogonal to. */
static void fill_start_vector(int n, double *vector)
{
    unsigned state = 1;
    for (int i = 0; i < n; i++) {
        state = state * 1664525U + 1013904223U;
        vector[i] = (double)(state >> 8U) / (1U << 24U) - 0.4;
    }
    cblas_dscal(n, 1 / cblas_dnrm2(n, vector, 1), vector, 1);
}

double dense_least_eigenvalue(int n, const double *factor, const double *symmetric, double scale, double *work)
{
    double alpha[LANCZOS_STEPS], beta[LANCZOS_STEPS], overlaps[LANCZOS_STEPS];
    double *solved = work, *basis = work + n;
    fill_start_vector(n, basis);
    for (int k = 1;; k++) {
        double *next = basis + (size_t)k * (size_t)n;
        memcpy(solved, next - n, (size_t)n * sizeof(double));
        cblas_dtrsv(CblasColMajor, CblasLower, CblasTrans, CblasNonUnit, n, factor, n, solved, 1);
        cblas_dgemv(CblasColMajor, CblasTrans, n, n, 1, symmetric, n, solved, 1, 0, next, 1);
        cblas_dtrsv(CblasColMajor, CblasLower, CblasNoTrans, CblasNonUnit, n, factor, n, next, 1);
        cblas_dgemv(CblasColMajor, CblasTrans, n, k, 1, basis, n, next, 1, 0, overlaps, 1);
        cblas_dgemv(CblasColMajor, CblasNoTrans, n, k, -1, basis, n, overlaps, 1, 1, next, 1);
        alpha[k - 1] = overlaps[k - 1];
        beta[k - 1] = sqrt(cblas_ddot(n, next, 1, next, 1));
        if (!isfinite(beta[k - 1]))
            return -INFINITY;

        const bool last = k == n || k == LANCZOS_STEPS || beta[k - 1] <= 1e-7 * (scale + fabs(alpha[k - 1]));
        if (last || (k > LANCZOS_CHECK_EVERY && k % LANCZOS_CHECK_EVERY == 0)) {
            double residual;
            const double value = least_ritz_value(k, alpha, beta, &residual);
            if (last || residual <= LANCZOS_TOLERANCE * fmax(scale, -value))
                return value - residual;
        }
        cblas_dscal(n, 1 / beta[k - 1], next, 1);
    }
}

double dense_largest(size_t count, const double *values)
{
    if (count == 0)
        return 0;
    if (!isfinite(cblas_dasum((int)count, values, 1)))
        return INFINITY;
    return fabs(values[cblas_idamax((int)count, values, 1)]);
}
