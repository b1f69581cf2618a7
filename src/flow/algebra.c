#include "flow/algebra.h"

#include <math.h>
#include <petscblaslapack.h>
#include <string.h>

#include "model/number.h"

enum { BLAS_PAYS_FROM = 10 };
static const double NEARLY_SINGULAR = 1e-13;

slong exact_exponent(const fmpq_t value)
{
    return (slong)fmpz_bits(fmpq_numref(value)) - (slong)fmpz_bits(fmpq_denref(value));
}

double exact_round(const fmpq_t value, slong exponent)
{
    slong above, below;
    const double numerator = fmpz_get_d_2exp(&above, fmpq_numref(value));
    const double denominator = fmpz_get_d_2exp(&below, fmpq_denref(value));
    return scalbln(numerator / denominator, above - below + exponent);
}

double clamp_finite(double x)
{
    return fmax(-1e308, fmin(x, 1e308));
}

void exact_set(fmpq_t value, double x, slong exponent)
{
    number_set_double(value, isfinite(x) ? x : 0);
    if (exponent >= 0)
        fmpq_mul_2exp(value, value, (flint_bitcnt_t)exponent);
    else
        fmpq_div_2exp(value, value, (flint_bitcnt_t)-exponent);
}

void exact_truncate(fmpq_t value, slong exponent)
{
    fmpq_t grid;
    fmpq_init(grid);
    exact_set(grid, 1, exponent);
    fmpq_div(value, value, grid);
    fmpz_fdiv_q(fmpq_numref(value), fmpq_numref(value), fmpq_denref(value));
    fmpz_one(fmpq_denref(value));
    fmpq_mul(value, value, grid);
    fmpq_clear(grid);
}

void vector_copy(double *y, const double *x, int n)
{
    memmove(y, x, (size_t)n * sizeof *y);
}

void vector_zero(double *x, int n)
{
    memset(x, 0, (size_t)n * sizeof *x);
}

double vector_largest(const double *x, int n)
{
    double largest = 0;
    for (int i = 0; i < n; i++)
        largest = fabs(x[i]) > largest ? fabs(x[i]) : largest;
    return largest;
}

static int compare_doubles(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

void vector_sort(double *x, int n)
{
    qsort(x, (size_t)n, sizeof *x, compare_doubles);
}

double vector_norm(const double *x, int n)
{
    const double squares = vector_dot(x, x, n);
    if (squares > 1e-280 && squares < 1e280)
        return sqrt(squares);
    double norm = 0;
    for (int i = 0; i < n; i++)
        norm = hypot(norm, x[i]);
    return norm;
}

double vector_distance(const double *a, const double *b, int n)
{
    double distance = 0;
    for (int i = 0; i < n; i++)
        distance = hypot(distance, a[i] - b[i]);
    return distance;
}

double vector_normalise(double *x, int n)
{
    const double norm = vector_norm(x, n);
    for (int i = 0; norm > 0 && i < n; i++)
        x[i] /= norm;
    return norm;
}

/* Knuth's linear congruential generator, of which the high bits are used. */
double random_uniform(uint64_t *seed)
{
    *seed = *seed * 6364136223846793005U + 1442695040888963407U;
    return (double)(*seed >> 11) * 0x1p-53;
}

/* A sum of three uniform numbers is round enough. */
void random_direction(double *x, int n, uint64_t *seed)
{
    for (int i = 0; i < n; i++) {
        x[i] = -1.5;
        for (int draw = 0; draw < 3; draw++)
            x[i] += random_uniform(seed);
    }
    vector_normalise(x, n);
}

/* A copy of the matrix, followed by `spare` zeros. NULL unless it is finite, which LAPACK requires. */
static double *working_copy(const double *a, int n, int spare)
{
    if (!isfinite(vector_dot(a, a, n * n)))
        return NULL;
    double *copy = ZEROS(double, n *n + spare);
    vector_copy(copy, a, n * n);
    return copy;
}

void matrix_apply(double *y, const double *a, const double *x, int rows, int n)
{
    vector_zero(y, rows);
    if (rows < BLAS_PAYS_FROM) {
        for (int j = 0; j < n; j++)
            vector_add(y, x[j], a + (size_t)j * rows, rows);
        return;
    }
    const PetscBLASInt height = rows, width = n, stride = 1;
    const double one = 1;
    BLASgemv_("N", &height, &width, &one, a, &height, x, &stride, &one, y, &stride);
}

bool matrix_factor(double *a, PetscBLASInt *pivots, int n)
{
    const PetscBLASInt order = n;
    PetscBLASInt info;
    LAPACKgetrf_(&order, &order, a, &order, pivots, &info);
    return info == 0;
}

static void substitute_small(double *b, const double *factors, const PetscBLASInt *pivots, int n)
{
    for (int i = 0; i < n; i++) {
        const double entry = b[pivots[i] - 1];
        b[pivots[i] - 1] = b[i];
        b[i] = entry;
    }
    for (int j = 0; j < n; j++)
        vector_add(b + j + 1, -b[j], factors + (size_t)j * n + j + 1, n - j - 1);
    for (int j = n - 1; j >= 0; j--) {
        b[j] /= factors[j * n + j];
        vector_add(b, -b[j], factors + (size_t)j * n, j);
    }
}

void matrix_substitute(double *b, int count, const double *factors, const PetscBLASInt *pivots, int n)
{
    if (n < BLAS_PAYS_FROM && count == 1) {
        substitute_small(b, factors, pivots, n);
        return;
    }
    const PetscBLASInt order = n, columns = count;
    PetscBLASInt info;
    LAPACKgetrs_("N", &order, &columns, factors, &order, pivots, b, &order, &info);
}

static bool solve_by_elimination(double *b, int count, double *a, int n)
{
    PetscBLASInt *pivots = ZEROS(PetscBLASInt, n);
    const double least = NEARLY_SINGULAR * vector_largest(a, n * n);
    bool regular = matrix_factor(a, pivots, n);
    for (int i = 0; i < n; i++)
        regular = regular && fabs(a[i * n + i]) > least;
    if (regular)
        matrix_substitute(b, count, a, pivots, n);
    flint_free(pivots);
    return regular;
}

bool matrix_solve(double *b, int count, const double *a, int n)
{
    const PetscBLASInt order = n, columns = count, space = 6 * n + count;
    double *copy = working_copy(a, n, n + (int)space);
    if (!copy)
        return false;
    PetscBLASInt rank, info = 0;
    if (!solve_by_elimination(b, count, copy, n)) {
        double *values = copy + (size_t)n * n;
        vector_copy(copy, a, n * n);
        LAPACKgelss_(&order, &order, &columns, copy, &order, b, &order, values, &NEARLY_SINGULAR, &rank, values + n,
                     &space, &info);
    }
    flint_free(copy);
    return info == 0 && isfinite(vector_dot(b, b, n * count));
}

bool matrix_eigenvalues(double *real, double *imaginary, double *vectors, const double *a, int n)
{
    const PetscBLASInt order = n, space = 8 * n;
    double *copy = working_copy(a, n, (int)space);
    if (!copy)
        return false;
    PetscBLASInt info;
    LAPACKgeev_("N", vectors ? "V" : "N", &order, copy, &order, real, imaginary, NULL, &order, vectors, &order,
                copy + (size_t)n * n, &space, &info);
    flint_free(copy);
    return info == 0;
}

int matrix_kernel(double *kernel, const double *a, int n, double tolerance)
{
    const PetscBLASInt order = n, space = 8 * n;
    double *copy = working_copy(a, n, n + (int)space);
    if (!copy)
        return 0;
    double *values = copy + (size_t)n * n;
    PetscBLASInt info;
    LAPACKgesvd_("N", "O", &order, &order, copy, &order, values, NULL, &order, NULL, &order, values + n, &space, &info);
    int count = 0;
    for (int row = n - 1; info == 0 && row >= 0 && values[row] <= tolerance; row--, count++)
        for (int j = 0; j < n; j++)
            kernel[count * n + j] = copy[j * n + row];
    flint_free(copy);
    return count;
}
