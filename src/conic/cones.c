#include "conic/cones.h"

#include "conic/dense.h"

/* A product between these multiples of mu needs no centring. */
static const double LOW_PRODUCT = 0.5, HIGH_PRODUCT = 10;

enum { SMALL_ORDER = 64, SPARSE_RATIO = 12 };

size_t cones_work(const ConicProblem *problem)
{
    const size_t n = (size_t)problem->largest_order;
    return 2 * n * n + dense_eigenvalue_work((int)n);
}

size_t cones_factor_size(const ConicProblem *problem)
{
    return (size_t)(problem->cone_size - problem->scalars);
}

static bool factor_block(Block block, const double *x, double length, const double *dx, double *factor)
{
    for (PetscInt k = 0; k < block.order * block.order; k++)
        factor[k] = x[block.offset + k] + length * dx[block.offset + k];
    return dense_cholesky((int)block.order, factor, (int)block.order);
}

bool cones_factor(const ConicProblem *problem, const double *x, double length, const double *dx, double *factors)
{
    for (PetscInt b = 0; b < problem->block_count; b++) {
        const Block block = problem->blocks[b];
        if (!factor_block(block, x, length, dx, factors + (block.offset - problem->scalars)))
            return false;
    }
    return true;
}

void cones_set_identity(const ConicProblem *problem, double value, double *x, double *factors)
{
    for (PetscInt k = 0; k < problem->size; k++)
        x[k] = k < problem->scalars ? value : 0;
    for (PetscInt b = 0; b < problem->block_count; b++)
        for (PetscInt i = 0; i < problem->blocks[b].order; i++)
            x[problem->blocks[b].offset + i * (problem->blocks[b].order + 1)] = value;
    cones_factor(problem, x, 0, x, factors);
}

void cones_invert(const ConicProblem *problem, const double *x, const double *factors, double *inverse)
{
    for (PetscInt k = 0; k < problem->scalars; k++)
        inverse[k] = 1 / x[k];
    for (PetscInt b = 0; b < problem->block_count; b++) {
        const Block block = problem->blocks[b];
        dense_inverse((int)block.order, factors + (block.offset - problem->scalars), inverse + block.offset);
    }
}

/* b is a combination of the rows' matrices, and so is often sparse. */
static void multiply_blocks(int n, const double *a, const double *b, double *product)
{
    const size_t order = (size_t)n, most = n < SMALL_ORDER ? 0 : order * order / SPARSE_RATIO;
    size_t entries = 0;
    for (size_t k = 0; k < order * order && entries < most; k++)
        entries += b[k] != 0;
    if (entries >= most) {
        cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, n, n, n, 1, a, n, b, n, 0, product, n);
        return;
    }
    memset(product, 0, order * order * sizeof(double));
    for (size_t j = 0; j < order; j++)
        for (size_t i = 0; i < order; i++)
            if (b[i + j * order] != 0)
                cblas_daxpy(n, b[i + j * order], a + i * order, 1, product + j * order, 1);
}

void cones_add_product(const ConicProblem *problem, double weight, const double *a, const double *b, const double *c,
                       double *out, double *work)
{
    for (PetscInt k = 0; k < problem->scalars; k++)
        out[k] += weight * a[k] * b[k] * c[k];
    for (PetscInt k = 0; k < problem->block_count; k++) {
        const int n = (int)problem->blocks[k].order;
        const PetscInt at = problem->blocks[k].offset;
        double *half = work + (size_t)n * (size_t)n;
        multiply_blocks(n, a + at, b + at, work);
        cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, n, n, n, weight / 2, work, n, c + at, n, 0, half, n);
        for (int j = 0; j < n; j++)
            for (int i = 0; i < n; i++)
                out[at + i + j * n] += half[i + j * n] + half[j + i * n];
    }
}

/* A large product does not block the step, and is lowered only a little. */
static double centring_of(double product, double mu)
{
    return PetscMax(PetscClipInterval(product, LOW_PRODUCT * mu, HIGH_PRODUCT * mu) - product, -HIGH_PRODUCT * mu);
}

/* With Z = L L', the products are the eigenvalues of sym(L' x z inv(L)'), and a change T of that matrix asks for
 * inv(L)' T inv(L) of dx. */
static void centre_block(int n, double mu, const double *x, const double *z, const double *factor, double *dx,
                         double *work)
{
    double *vectors = work, *values = vectors + (size_t)n * (size_t)n;
    cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, n, n, n, 0.5, x, n, z, n, 0, vectors, n);
    cblas_dtrmm(CblasColMajor, CblasLeft, CblasLower, CblasTrans, CblasNonUnit, n, n, 1, factor, n, vectors, n);
    cblas_dtrsm(CblasColMajor, CblasRight, CblasLower, CblasTrans, CblasNonUnit, n, n, 1, factor, n, vectors, n);
    for (int j = 0; j < n; j++)
        for (int i = j; i < n; i++)
            vectors[i + j * n] += vectors[j + i * n];
    if (!dense_eigenvectors(n, vectors, values, values + n))
        return;
    cblas_dtrsm(CblasColMajor, CblasLeft, CblasLower, CblasTrans, CblasNonUnit, n, n, 1, factor, n, vectors, n);
    for (int k = 0; k < n; k++) {
        const double change = centring_of(values[k], mu), *vector = vectors + (size_t)k * (size_t)n;
        for (int j = 0; change != 0 && j < n; j++)
            for (int i = 0; i < n; i++)
                dx[i + j * n] += change * (vector[i] * vector[j]);
    }
}

/* Fitted to LAPACK's dsyev, which runs far below the speed of a factorisation. */
double cones_centring_cost(const ConicProblem *problem)
{
    double cost = 0;
    for (PetscInt b = 0; b < problem->block_count; b++) {
        const double n = (double)problem->blocks[b].order;
        cost += n * n * (100 * n + 6000);
    }
    return cost;
}

void cones_add_centring(const ConicProblem *problem, double mu, const double *x, const double *z, const double *factors,
                        const double *inverse, double *dx, double *work)
{
    for (PetscInt k = 0; k < problem->scalars; k++)
        dx[k] += centring_of(x[k] * z[k], mu) * inverse[k];
    for (PetscInt b = 0; b < problem->block_count; b++) {
        const PetscInt at = problem->blocks[b].offset;
        centre_block((int)problem->blocks[b].order, mu, x + at, z + at, factors + (at - problem->scalars), dx + at,
                     work);
    }
}

double cones_longest_step(const ConicProblem *problem, const double *x, const double *factors, const double *dx,
                          double limit, double *work)
{
    for (PetscInt k = 0; k < problem->scalars; k++)
        if (x[k] + limit * dx[k] < 0)
            limit = -x[k] / dx[k];
    for (PetscInt b = 0; b < problem->block_count && limit > 0; b++) {
        const Block block = problem->blocks[b];
        /* Few blocks shorten the step, and a factorisation clears one for less than an eigenvalue costs. */
        if (factor_block(block, x, limit, dx, work))
            continue;
        const double least = dense_least_eigenvalue((int)block.order, factors + (block.offset - problem->scalars),
                                                    dx + block.offset, 1 / limit, work);
        if (least * limit < -1)
            limit = -1 / least;
    }
    return limit;
}
