/* Small dense vectors and matrices of doubles. Matrices are stored column after column, as LAPACK wants them. */
#ifndef CONELYAP_FLOW_ALGEBRA_H
#define CONELYAP_FLOW_ALGEBRA_H

#include <flint/fmpq.h>
#include <petscsys.h>
#include <stdbool.h>
#include <stdint.h>

/* Zeroed memory, to be released with flint_free. Like all of FLINT, it aborts when there is none. */
#define ZEROS(type, count) ((type *)flint_calloc((size_t)(count) + 1, sizeof(type)))

/* About log2 |value|, and value * 2^exponent rounded. Both work far outside the range of a double. */
slong exact_exponent(const fmpq_t value);
double exact_round(const fmpq_t value, slong exponent);

/* The nearest number that JSON can hold: DBL_MAX itself overflows once it is printed and read back. */
double clamp_finite(double x);

/* value = x * 2^exponent */
void exact_set(fmpq_t value, double x, slong exponent);

/* Rounds down to a multiple of 2^exponent. */
void exact_truncate(fmpq_t value, slong exponent);

/* Four sums, which the processor can work on at once. */
static inline double vector_dot(const double *a, const double *b, int n)
{
    double sums[4] = {0};
    int i = 0;
    for (; i + 4 <= n; i += 4)
        for (int lane = 0; lane < 4; lane++)
            sums[lane] += a[i + lane] * b[i + lane];
    for (; i < n; i++)
        sums[0] += a[i] * b[i];
    return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

/* y += scale * x */
static inline void vector_add(double *restrict y, double scale, const double *restrict x, int n)
{
    for (int i = 0; i < n; i++)
        y[i] += scale * x[i];
}

void vector_copy(double *y, const double *x, int n);
void vector_zero(double *x, int n);
void vector_sort(double *x, int n);            /* rising */
double vector_largest(const double *x, int n); /* in size */
double vector_norm(const double *x, int n);
double vector_distance(const double *a, const double *b, int n);

/* Scales x to length 1, unless it is zero. Returns the length that it had. */
double vector_normalise(double *x, int n);

/* Seeded, and the same on every machine. */
double random_uniform(uint64_t *seed);
void random_direction(double *x, int n, uint64_t *seed);

/* y = a x, for a matrix with n columns. */
void matrix_apply(double *y, const double *a, const double *x, int rows, int n);

/* L U with pivoting, in place, and the solutions for `count` columns from it. */
bool matrix_factor(double *a, PetscBLASInt *pivots, int n);
void matrix_substitute(double *b, int count, const double *factors, const PetscBLASInt *pivots, int n);

/* Overwrites the `count` columns of b with the solutions of a x = b: if a is nearly singular, with the shortest
 * that come closest. */
bool matrix_solve(double *b, int count, const double *a, int n);

/* The vectors of real eigenvalues are the matching columns of `vectors`. */
bool matrix_eigenvalues(double *real, double *imaginary, double *vectors, const double *a, int n);

/* Orthonormal columns that span the right singular vectors of values up to `tolerance`. Returns their number. */
int matrix_kernel(double *kernel, const double *a, int n, double tolerance);

#endif
