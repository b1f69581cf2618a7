#include "conic/solver.h"

#include "conic/cones.h"
#include "conic/state.h"

static const double DEFAULT_TOLERANCE = 1e-8;
static const double FIRST_SHIFT = 1e-15;
static const double FAR_FROM_AN_ANSWER = 1e-3, RESTART_GROWTH = 30;

enum { JAMMED_STEPS = 3, MOST_RESTARTS = 3 };

static PetscErrorCode allocate_vectors(ConicSolver *solver)
{
    const ConicProblem *problem = solver->problem;
    const size_t size = (size_t)problem->size, rows = (size_t)problem->rows, factors = cones_factor_size(problem);
    const size_t kept = solver->centres ? size : 0;
    const struct {
        double **vector;
        size_t length;
    } vectors[] = {
        {&solver->point.x, size},
        {&solver->point.y, rows},
        {&solver->point.z, size},
        {&solver->direction.x, size},
        {&solver->direction.y, rows},
        {&solver->direction.z, size},
        {&solver->kept.x, kept},
        {&solver->kept.y, rows},
        {&solver->kept.z, kept},
        {&solver->x_factors, factors},
        {&solver->z_factors, factors},
        {&solver->primal_residual, rows},
        {&solver->dual_residual, size},
        {&solver->z_inverse, size},
        {&solver->affine, size},
        {&solver->spare, size},
        {&solver->unknowns, rows + (size_t)problem->free},
        {&solver->work, cones_work(problem)},
    };
    size_t total = 1;
    PetscFunctionBeginUser;
    for (size_t k = 0; k < PETSC_STATIC_ARRAY_LENGTH(vectors); k++)
        total += vectors[k].length;
    PetscCall(PetscCalloc1(total, &solver->memory));
    for (size_t k = 0, used = 0; k < PETSC_STATIC_ARRAY_LENGTH(vectors); used += vectors[k++].length)
        *vectors[k].vector = solver->memory + used;
    PetscFunctionReturn(0);
}

static PetscErrorCode start(ConicSolver *solver)
{
    PetscFunctionBeginUser;
    solver->shift = FIRST_SHIFT;
    solver->best_merit = INFINITY;
    solver->short_steps = 0;
    cones_set_identity(solver->problem, solver->options.primal_start, solver->point.x, solver->x_factors);
    cones_set_identity(solver->problem, solver->options.dual_start, solver->point.z, solver->z_factors);
    PetscCall(PetscArrayzero(solver->point.y, solver->problem->rows));
    PetscCall(progress_update(solver));
    PetscFunctionReturn(0);
}

/* Short steps that lead nowhere, far from any answer, mean that the start was smaller than the solution. */
static PetscErrorCode restart_if_jammed(ConicSolver *solver)
{
    PetscFunctionBeginUser;
    if (PetscMin(solver->short_steps, solver->idle_steps) < JAMMED_STEPS || solver->best_merit < FAR_FROM_AN_ANSWER ||
        solver->restarts == MOST_RESTARTS)
        PetscFunctionReturn(0);
    PetscCall(PetscInfo(NULL, "the steps are jammed; starting again from further out\n"));
    solver->restarts++;
    solver->options.primal_start *= RESTART_GROWTH;
    solver->options.dual_start *= RESTART_GROWTH;
    PetscCall(start(solver));
    PetscFunctionReturn(0);
}

PetscErrorCode conic_solver_create(ConicProblem *problem, const ConicOptions *options, ConicSolver **solver)
{
    PetscFunctionBeginUser;
    PetscCheck(!problem->additions, PETSC_COMM_SELF, PETSC_ERR_ORDER, "the conic problem is not assembled");
    PetscCall(PetscNew(solver));
    ConicSolver *created = *solver;
    created->problem = problem;
    if (options)
        created->options = *options;
    if (created->options.tolerance <= 0)
        created->options.tolerance = DEFAULT_TOLERANCE;
    PetscCall(newton_create(problem, &created->timing, &created->newton));
    PetscCall(scaling_measure(problem, &created->scale));
    double surplus = newton_factor_surplus(created->newton) - cones_centring_cost(problem);
    PetscCall(problem_combine(problem, MPI_SUM, 1, &surplus));
    created->centres = surplus > 0 || created->scale.order == 0;
    PetscCall(allocate_vectors(created));
    PetscCall(scaling_choose_start(problem, &created->scale, &created->options));
    PetscCall(start(created));
    PetscCall(timing_switch(&created->timing, TASK_NONE));
    PetscFunctionReturn(0);
}

PetscErrorCode conic_solver_destroy(ConicSolver **solver)
{
    PetscFunctionBeginUser;
    if (!*solver)
        PetscFunctionReturn(0);
    PetscCall(newton_destroy(&(*solver)->newton));
    PetscCall(PetscFree((*solver)->memory));
    PetscCall(PetscFree(*solver));
    PetscFunctionReturn(0);
}

PetscErrorCode conic_solver_step(ConicSolver *solver, ConicProgress *progress)
{
    bool moved;
    PetscFunctionBeginUser;
    if (solver->progress.status == CONIC_RUNNING) {
        PetscCall(timing_switch(&solver->timing, TASK_OTHER));
        PetscCall(restart_if_jammed(solver));
        PetscCall(step_take(solver, &moved));
        solver->progress.iterations++;
        if (moved)
            PetscCall(progress_update(solver));
        else
            progress_give_up(solver);
        PetscCall(timing_switch(&solver->timing, TASK_NONE));
    }
    *progress = solver->progress;
    progress->assembly_seconds = solver->timing.seconds[TASK_ASSEMBLY];
    progress->factorisation_seconds = solver->timing.seconds[TASK_FACTORISATION];
    progress->other_seconds = solver->timing.seconds[TASK_OTHER];
    PetscFunctionReturn(0);
}

double conic_solver_dual(const ConicSolver *solver, PetscInt row)
{
    return solver->point.y[row];
}

double conic_solver_free(const ConicSolver *solver, PetscInt variable)
{
    return solver->point.x[solver->problem->cone_size + variable];
}

double conic_solver_scalar(const ConicSolver *solver, PetscInt scalar)
{
    return solver->point.x[scalar];
}

const double *conic_solver_block(const ConicSolver *solver, PetscInt block)
{
    return solver->point.x + solver->problem->blocks[block].offset;
}

double conic_solver_scalar_slack(const ConicSolver *solver, PetscInt scalar)
{
    return solver->point.z[scalar];
}

const double *conic_solver_block_slack(const ConicSolver *solver, PetscInt block)
{
    return solver->point.z + solver->problem->blocks[block].offset;
}
