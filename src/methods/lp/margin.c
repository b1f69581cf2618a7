#include "methods/lp/margin.h"

#include "parallel/phases.h"

static const double NO_MARGIN = 1e-9;

/* Where no function exists the best margin is 0, at h = 0. All rows are then tight, the Newton matrix tends to a
 * singular one, and the steps may stall before the bound is down to NO_MARGIN. Below this they resolve no margin. */
static const double FINEST_MARGIN = 1e-5;

/* An iterate short of the optimum lies nearer the centre of the feasible set, and so survives more new rows. */
static const double ENOUGH_OF_THE_BOUND = 0.6;

PetscErrorCode margin_problem_add(MarginProblem *lp, const double *row)
{
    const PetscInt unknowns = (PetscInt)lp->task->basis.unknowns;
    PetscInt count = 0;

    PetscFunctionBeginUser;
    for (PetscInt j = 0; j <= unknowns; j++)
        if (j == unknowns || row[j] != 0) {
            lp->indices[count] = j;
            lp->values[count++] = j == unknowns ? 1 : -row[j];
        }
    PetscCall(conic_add_scalar(lp->problem, 0, count, lp->indices, lp->values, NULL));
    lp->rows++;
    PetscFunctionReturn(0);
}

static PetscErrorCode add_fixed_rows(MarginProblem *lp)
{
    const Task *task = lp->task;
    const PetscInt unknowns = (PetscInt)task->basis.unknowns;
    const double signs[] = {1, -1};
    double *row;

    PetscFunctionBeginUser;
    PetscCall(conic_add_rhs(lp->problem, unknowns, 1));
    for (PetscInt j = 0; j < unknowns; j++)
        for (int side = 0; side < 2; side++)
            PetscCall(conic_add_scalar(lp->problem, 1, 1, &j, signs + side, NULL));
    if (!task->anchor)
        PetscFunctionReturn(0);
    PetscCall(PetscMalloc1(unknowns, &row));
    basis_evaluate(row, &task->basis, task->anchor);
    for (PetscInt j = 0; j < unknowns; j++)
        row[j] = -row[j];
    PetscCall(margin_problem_add(lp, row));
    PetscCall(PetscFree(row));
    PetscFunctionReturn(0);
}

PetscErrorCode margin_problem_init(MarginProblem *lp, Task *task)
{
    const PetscInt size = (PetscInt)task->basis.unknowns + 1;

    PetscFunctionBeginUser;
    *lp = (MarginProblem){.task = task};
    PetscCall(PetscMalloc2(size, &lp->indices, size, &lp->values));
    PetscCall(conic_problem_create(task->group->comm, size, 0, &lp->problem));
    if (task->rank == 0)
        PetscCall(add_fixed_rows(lp));
    PetscFunctionReturn(0);
}

PetscErrorCode margin_problem_clear(MarginProblem *lp)
{
    PetscFunctionBeginUser;
    PetscCall(PetscFree2(lp->indices, lp->values));
    PetscCall(conic_problem_destroy(&lp->problem));
    PetscFunctionReturn(0);
}

/* Steps until the sign of the margin is plain. The residuals are charged against both objectives. */
static PetscErrorCode find_sign(Task *task, ConicSolver *solver, MarginSign *sign)
{
    Outcome *outcome = task->outcome;
    ConicProgress progress = {0};
    bool stop = false, enough = false;

    PetscFunctionBeginUser;
    outcome->margin_bound = INFINITY;
    while (!stop && !enough && progress.status == CONIC_RUNNING) {
        PetscCall(conic_solver_step(solver, &progress));
        PetscCall(task_must_stop(task, &stop));
        outcome->margin = progress.dual_objective - progress.dual_residual;
        outcome->margin_bound =
            fmin(outcome->margin_bound,
                 progress.primal_objective + 2 * (double)task->basis.unknowns * progress.primal_residual);
        enough = outcome->margin_bound < NO_MARGIN ||
                 (!task->group->converge && outcome->margin > ENOUGH_OF_THE_BOUND * outcome->margin_bound);
    }
    task_count_solve(task, &progress);
    *sign = MARGIN_UNDECIDED;
    if (stop)
        PetscFunctionReturn(0);
    if (outcome->margin > NO_MARGIN / 2)
        *sign = MARGIN_POSITIVE;
    else if (outcome->margin_bound < NO_MARGIN || progress.status == CONIC_OPTIMAL)
        *sign = MARGIN_ZERO;
    else if (outcome->margin_bound < FINEST_MARGIN)
        task_conclude(task, NODE_INFEASIBLE, "any margin is below %.0e, and too fine to resolve",
                      outcome->margin_bound);
    else
        task_conclude(task, NODE_FAILED, "the interior-point method stalled with the margin between %.1e and %.1e",
                      outcome->margin, outcome->margin_bound);
    PetscFunctionReturn(0);
}

/* Rows have unit length, so none loses more than the distance to the rounded unknowns. */
static PetscErrorCode round_unknowns(const Task *task, const ConicSolver *solver, Function *function)
{
    const Basis *basis = &task->basis;
    Rounding rounding = {0};
    double *unknowns, distance = INFINITY;

    PetscFunctionBeginUser;
    PetscCall(phase_begin(PHASE_ROUNDING));
    PetscCall(PetscMalloc2(basis->unknowns, &unknowns, basis->unknowns, &rounding.rounded));
    for (PetscInt j = 0; j < basis->unknowns; j++)
        unknowns[j] = conic_solver_dual(solver, j);
    PetscCallMPI(MPI_Bcast(unknowns, (int)basis->unknowns, MPI_DOUBLE, 0, task->group->comm));
    while (sqrt(distance) > task->outcome->margin / 2 && basis_round_finer(&rounding, basis, unknowns)) {
        distance = 0;
        for (slong j = 0; j < basis->unknowns; j++)
            distance += PetscSqr(rounding.rounded[j] - unknowns[j]);
    }
    basis_function(function, basis, &rounding);
    PetscCall(PetscFree2(unknowns, rounding.rounded));
    PetscCall(phase_end(PHASE_ROUNDING));
    PetscFunctionReturn(0);
}

PetscErrorCode margin_problem_solve(MarginProblem *lp, MarginSign *sign, Function *function)
{
    const ConicOptions options = {.tolerance = 1e-10};
    Task *task = lp->task;
    ConicSolver *solver;

    PetscFunctionBeginUser;
    PetscCallMPI(MPI_Allreduce(&lp->rows, &task->outcome->rows, 1, MPI_LONG_LONG, MPI_SUM, task->group->comm));
    task->outcome->unknowns = task->basis.unknowns + 1;
    PetscCall(conic_problem_assemble(lp->problem));
    PetscCall(conic_solver_create(lp->problem, &options, &solver));
    PetscCall(find_sign(task, solver, sign));
    if (*sign == MARGIN_POSITIVE)
        PetscCall(round_unknowns(task, solver, function));
    PetscCall(conic_solver_destroy(&solver));
    PetscFunctionReturn(0);
}
