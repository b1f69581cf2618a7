#include "conic/scaling.h"

#include "conic/dense.h"

PetscErrorCode scaling_measure(const ConicProblem *problem, Scale *scale)
{
    double largest[] = {dense_largest((size_t)problem->rows, problem->rhs),
                        dense_largest((size_t)problem->size, problem->cost),
                        dense_largest((size_t)problem->columns.start[problem->size], problem->columns.value)};
    double degree = (double)problem->scalars;
    PetscFunctionBeginUser;
    for (PetscInt b = 0; b < problem->block_count; b++)
        degree += (double)problem->blocks[b].order;
    PetscCall(problem_combine(problem, MPI_MAX, 3, largest));
    PetscCall(problem_combine(problem, MPI_SUM, 1, &degree));
    *scale = (Scale){largest[0], largest[1], largest[2], degree};
    PetscFunctionReturn(0);
}

/* The largest (1 + |b_k|) / (1 + |A_k|), which is the size of X that some row asks for, and the largest |A_k|. */
static PetscErrorCode measure_rows(const ConicProblem *problem, double largest[2])
{
    const Columns *columns = &problem->columns;
    double *squares;
    PetscFunctionBeginUser;
    PetscCall(PetscCalloc1(problem->rows + 1, &squares));
    for (PetscInt k = 0; k < columns->start[problem->cone_size]; k++)
        squares[columns->index[k]] += columns->value[k] * columns->value[k];
    PetscCall(problem_combine(problem, MPI_SUM, problem->shared_rows, squares));
    largest[0] = largest[1] = 0;
    for (PetscInt row = 0; row < problem->rows; row++) {
        largest[0] = fmax(largest[0], (1 + fabs(problem->rhs[row])) / (1 + sqrt(squares[row])));
        largest[1] = fmax(largest[1], sqrt(squares[row]));
    }
    PetscCall(PetscFree(squares));
    PetscCall(problem_combine(problem, MPI_MAX, 2, largest));
    PetscFunctionReturn(0);
}

static double largest_block_cost(const ConicProblem *problem)
{
    double largest = 0;
    for (PetscInt b = 0; b < problem->block_count; b++) {
        const Block block = problem->blocks[b];
        largest = fmax(largest, cblas_dnrm2((int)(block.order * block.order), problem->cost + block.offset, 1));
    }
    return largest;
}

static void set_diagonal(const ConicProblem *problem, double value, double *x)
{
    for (PetscInt k = 0; k < problem->scalars; k++)
        x[k] = value;
    for (PetscInt b = 0; b < problem->block_count; b++)
        for (PetscInt i = 0; i < problem->blocks[b].order; i++)
            x[problem->blocks[b].offset + i * (problem->blocks[b].order + 1)] = value;
}

/* An infeasible start should dominate the solution: too large costs a step or two, and too small costs many. */
PetscErrorCode scaling_start(const ConicProblem *problem, const Scale *scale, const ConicOptions *options, double *x,
                             double *z)
{
    double primal = options->primal_start, dual = options->dual_start;
    PetscFunctionBeginUser;
    if (primal <= 0 || dual <= 0) {
        double rows[2], order = (double)problem->largest_order, cost = largest_block_cost(problem);
        PetscCall(measure_rows(problem, rows));
        PetscCall(problem_combine(problem, MPI_MAX, 1, &cost));
        PetscCall(problem_combine(problem, MPI_MAX, 1, &order));
        if (primal <= 0)
            primal = order > 0 ? fmax(10, order * rows[0]) : fmax(rows[0], 1e-8);
        if (dual <= 0)
            dual = fmax(fmax(10, scale->cost), order > 0 ? fmax(rows[1], cost) : 0);
    }
    set_diagonal(problem, primal, x);
    set_diagonal(problem, dual, z);
    PetscFunctionReturn(0);
}
