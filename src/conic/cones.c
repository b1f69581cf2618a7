#include "conic/cones.h"

#include "conic/dense.h"

size_t cones_work(const ConicProblem *problem)
{
    const size_t n = (size_t)problem->largest_order;
    return PetscMax(2 * n * n, dense_eigenvalue_work((int)n));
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

void cones_invert(const ConicProblem *problem, const double *x, const double *factors, double *inverse)
{
    for (PetscInt k = 0; k < problem->scalars; k++)
        inverse[k] = 1 / x[k];
    for (PetscInt b = 0; b < problem->block_count; b++) {
        const Block block = problem->blocks[b];
        dense_inverse((int)block.order, factors + (block.offset - problem->scalars), inverse + block.offset);
    }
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
        cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, n, n, n, 1, a + at, n, b + at, n, 0, work, n);
        cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, n, n, n, weight / 2, work, n, c + at, n, 0, half, n);
        for (int j = 0; j < n; j++)
            for (int i = 0; i < n; i++)
                out[at + i + j * n] += half[i + j * n] + half[j + i * n];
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
