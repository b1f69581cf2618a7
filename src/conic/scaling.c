#include "conic/scaling.h"

#include "conic/dense.h"

PetscErrorCode scaling_measure(const ConicProblem *problem, Scale *scale)
{
    double largest[] = {dense_largest((size_t)problem->rows, problem->rhs),
                        dense_largest((size_t)problem->size, problem->cost),
                        dense_largest((size_t)problem->columns.start[problem->size], problem->columns.value),
                        (double)problem->largest_order};
    double degree = (double)problem->scalars;
    PetscFunctionBeginUser;
    for (PetscInt b = 0; b < problem->block_count; b++)
        degree += (double)problem->blocks[b].order;
    PetscCall(problem_combine(problem, MPI_MAX, 4, largest));
    PetscCall(problem_combine(problem, MPI_SUM, 1, &degree));
    *scale = (Scale){largest[0], largest[1], largest[2], largest[3], degree};
    PetscFunctionReturn(0);
}

/* What the data suggest about the size of a solution. Each is the largest over all ranks. */
enum {
    ROW_DEMAND,    /* (1 + |b_k|) / (1 + |A_k|), the size of X that row k asks for */
    SPREAD_DEMAND, /* |b_k| / (the sum of the magnitudes in A_k), the same if all its variables take part */
    FREE_DEMAND,   /* likewise the size of y that a free variable's cost asks for */
    ROW_NORM,
    CONE_COST, /* the norm of C in one cone */
    HINT_COUNT
};

static PetscErrorCode measure_rows(const ConicProblem *problem, double hints[HINT_COUNT])
{
    const Columns *columns = &problem->columns;
    double *squares, *sums;
    PetscFunctionBeginUser;
    PetscCall(PetscCalloc2(problem->rows + 1, &squares, problem->rows + 1, &sums));
    for (PetscInt k = 0; k < columns->start[problem->cone_size]; k++) {
        squares[columns->index[k]] += columns->value[k] * columns->value[k];
        sums[columns->index[k]] += fabs(columns->value[k]);
    }
    PetscCall(problem_combine(problem, MPI_SUM, problem->shared_rows, squares));
    PetscCall(problem_combine(problem, MPI_SUM, problem->shared_rows, sums));
    for (PetscInt row = 0; row < problem->rows; row++) {
        const double rhs = fabs(problem->rhs[row]), norm = sqrt(squares[row]);
        hints[ROW_DEMAND] = fmax(hints[ROW_DEMAND], (1 + rhs) / (1 + norm));
        hints[SPREAD_DEMAND] = fmax(hints[SPREAD_DEMAND], sums[row] > 0 ? rhs / sums[row] : 0);
        hints[ROW_NORM] = fmax(hints[ROW_NORM], norm);
    }
    PetscCall(PetscFree2(squares, sums));
    PetscFunctionReturn(0);
}

static PetscErrorCode measure_costs(const ConicProblem *problem, double hints[HINT_COUNT])
{
    const PetscInt *start = problem->columns.start + problem->cone_size;
    double *sums;
    PetscFunctionBeginUser;
    hints[CONE_COST] = dense_largest((size_t)problem->scalars, problem->cost);
    for (PetscInt b = 0; b < problem->block_count; b++) {
        const Block block = problem->blocks[b];
        const double norm = cblas_dnrm2((int)(block.order * block.order), problem->cost + block.offset, 1);
        hints[CONE_COST] = fmax(hints[CONE_COST], norm);
    }
    PetscCall(PetscMalloc1(problem->free, &sums));
    for (PetscInt j = 0; j < problem->free; j++)
        sums[j] = cblas_dasum((int)(start[j + 1] - start[j]), problem->columns.value + start[j], 1);
    PetscCall(problem_combine(problem, MPI_SUM, problem->shared_free, sums));
    for (PetscInt j = 0; j < problem->free; j++)
        if (sums[j] > 0)
            hints[FREE_DEMAND] = fmax(hints[FREE_DEMAND], fabs(problem->cost[problem->cone_size + j]) / sums[j]);
    PetscCall(PetscFree(sums));
    PetscFunctionReturn(0);
}

/* An infeasible start should dominate the solution: too large costs a step or two, and too small costs many. */
static ConicOptions choose_start(const double hints[HINT_COUNT], const Scale *scale)
{
    if (hints[CONE_COST] == 0 && hints[FREE_DEMAND] > 0) /* a margin problem: the free variables set the scale */
        return (ConicOptions){.primal_start = 3 * fmax(1, hints[SPREAD_DEMAND]),
                              .dual_start = 150 * hints[FREE_DEMAND]};
    if (scale->order == 0)
        return (ConicOptions){.primal_start = hints[SPREAD_DEMAND] > 0 ? 100 * hints[SPREAD_DEMAND] : 1,
                              .dual_start = fmax(1, scale->cost)};
    return (ConicOptions){.primal_start = fmax(10, scale->order * hints[ROW_DEMAND]),
                          .dual_start = fmax(fmax(10, scale->cost), fmax(hints[ROW_NORM], hints[CONE_COST]))};
}

PetscErrorCode scaling_choose_start(const ConicProblem *problem, const Scale *scale, ConicOptions *options)
{
    double hints[HINT_COUNT] = {0};
    PetscFunctionBeginUser;
    PetscCall(measure_rows(problem, hints));
    PetscCall(measure_costs(problem, hints));
    PetscCall(problem_combine(problem, MPI_MAX, HINT_COUNT, hints));
    const ConicOptions chosen = choose_start(hints, scale);
    if (options->primal_start <= 0)
        options->primal_start = chosen.primal_start;
    if (options->dual_start <= 0)
        options->dual_start = chosen.dual_start;
    PetscFunctionReturn(0);
}
