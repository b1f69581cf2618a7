/* How good the iterate is, and when to stop. */
#include "conic/dense.h"
#include "conic/state.h"

enum { MOST_STEPS = 300, MOST_IDLE_STEPS = 36, MOST_LATE_IDLE_STEPS = 4 };

/* A ray proves infeasibility once it misses its equations by this little, for each unit of objective. Less is
 * asked of it when no further step is possible. */
static const double RAY_TOLERANCE = 1e-8, LAST_RAY_TOLERANCE = 1e-6;

enum { PRIMAL_OBJECTIVE, DUAL_OBJECTIVE, GAP, SUM_COUNT };
enum { PRIMAL_RESIDUAL, DUAL_RESIDUAL, PRIMAL_IMAGE, DUAL_IMAGE, MAXIMUM_COUNT };

static double dot(PetscInt first, PetscInt end, const double *a, const double *b)
{
    return cblas_ddot((int)(end - first), a + first, 1, b + first, 1);
}

/* The first rank alone counts the shared unknowns. */
static PetscErrorCode find_sums(const ConicSolver *solver, double sums[SUM_COUNT])
{
    const ConicProblem *problem = solver->problem;
    const Point *point = &solver->point;
    const PetscInt first_free = problem->cone_size + (problem->rank > 0 ? problem->shared_free : 0);
    PetscFunctionBeginUser;
    sums[PRIMAL_OBJECTIVE] =
        dot(0, problem->cone_size, problem->cost, point->x) + dot(first_free, problem->size, problem->cost, point->x);
    sums[DUAL_OBJECTIVE] = dot(problem->rank > 0 ? problem->shared_rows : 0, problem->rows, problem->rhs, point->y);
    sums[GAP] = dot(0, problem->cone_size, point->x, point->z);
    PetscCall(problem_combine(problem, MPI_SUM, SUM_COUNT, sums));
    PetscFunctionReturn(0);
}

/* The images are A(X) + B u and A'(y) + Z, which vanish along a ray. */
static PetscErrorCode find_residuals(ConicSolver *solver, double maxima[MAXIMUM_COUNT])
{
    const ConicProblem *problem = solver->problem;
    double *primal = solver->primal_residual, *dual = solver->dual_residual;
    PetscFunctionBeginUser;
    PetscCall(problem_multiply(problem, solver->point.x, primal));
    maxima[PRIMAL_IMAGE] = dense_largest((size_t)problem->rows, primal);
    for (PetscInt row = 0; row < problem->rows; row++)
        primal[row] = problem->rhs[row] - primal[row];
    maxima[PRIMAL_RESIDUAL] = dense_largest((size_t)problem->rows, primal);

    PetscCall(problem_multiply_transposed(problem, solver->point.y, dual));
    double image = 0, residual = 0;
    for (PetscInt k = 0; k < problem->size; k++) {
        const double sum = dual[k] + solver->point.z[k];
        dual[k] = problem->cost[k] - sum;
        image = PetscMax(image, fabs(sum));
        residual = PetscMax(residual, fabs(dual[k]));
    }
    maxima[DUAL_IMAGE] = image;
    maxima[DUAL_RESIDUAL] = residual;
    PetscCall(problem_combine(problem, MPI_MAX, MAXIMUM_COUNT, maxima));
    PetscFunctionReturn(0);
}

/* How far a ray is from exact, whatever the scale of the data; infinite unless it improves the objective. */
static double ray_error(double image, double entry_scale, double objective, double objective_scale)
{
    return objective > 0 ? image * objective_scale / (objective * fmin(fmax(entry_scale, 1e-300), 1)) : INFINITY;
}

/* The merit falls on the way to an optimum, and on the way along a ray. */
static bool is_idle(ConicSolver *solver, double merit)
{
    solver->idle_steps++;
    if (merit < 0.9 * solver->best_merit) {
        solver->best_merit = merit;
        solver->idle_steps = 0;
    }
    return solver->idle_steps >= (merit < 1e-5 ? MOST_LATE_IDLE_STEPS : MOST_IDLE_STEPS);
}

static ConicStatus status_by_rays(const ConicSolver *solver, double tolerance, ConicStatus otherwise)
{
    if (solver->ray_errors[DUAL] <= tolerance)
        return CONIC_PRIMAL_INFEASIBLE;
    return solver->ray_errors[PRIMAL] <= tolerance ? CONIC_DUAL_INFEASIBLE : otherwise;
}

void progress_give_up(ConicSolver *solver)
{
    solver->progress.status = status_by_rays(solver, LAST_RAY_TOLERANCE, CONIC_STALLED);
}

static void choose_status(ConicSolver *solver)
{
    ConicProgress *progress = &solver->progress;
    const double merit = fmin(progress->error, fmin(solver->ray_errors[PRIMAL], solver->ray_errors[DUAL]));
    if (!isfinite(progress->primal_objective + progress->dual_objective + solver->gap + progress->error))
        progress->status = CONIC_STALLED;
    else if (progress->error <= solver->options.tolerance)
        progress->status = CONIC_OPTIMAL;
    else if (is_idle(solver, merit) || progress->iterations >= MOST_STEPS)
        progress_give_up(solver);
    else
        progress->status = status_by_rays(solver, RAY_TOLERANCE, CONIC_RUNNING);
}

PetscErrorCode progress_update(ConicSolver *solver)
{
    ConicProgress *progress = &solver->progress;
    const Scale *scale = &solver->scale;
    double sums[SUM_COUNT], maxima[MAXIMUM_COUNT];
    PetscFunctionBeginUser;
    PetscCall(find_sums(solver, sums));
    PetscCall(find_residuals(solver, maxima));
    const double primal = sums[PRIMAL_OBJECTIVE], dual = sums[DUAL_OBJECTIVE];
    const double gap = fmax(sums[GAP], fabs(primal - dual)) / (1 + fabs(primal) + fabs(dual));
    solver->gap = sums[GAP];
    progress->primal_objective = primal;
    progress->dual_objective = dual;
    progress->primal_residual = maxima[PRIMAL_RESIDUAL];
    progress->dual_residual = maxima[DUAL_RESIDUAL];
    progress->error =
        fmax(gap, fmax(maxima[PRIMAL_RESIDUAL] / (1 + scale->rhs), maxima[DUAL_RESIDUAL] / (1 + scale->cost)));
    solver->ray_errors[PRIMAL] = ray_error(maxima[PRIMAL_IMAGE], scale->entry, -primal, scale->cost);
    solver->ray_errors[DUAL] = ray_error(maxima[DUAL_IMAGE], scale->entry, dual, scale->rhs);
    choose_status(solver);
    PetscFunctionReturn(0);
}
