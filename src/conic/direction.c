/* The HKM direction. With the parts r and R of the primal and dual residuals that it is to remove, it solves
 *
 *   A(dX) + B du = r,    A'(dy) + dZ = R,    B'dy = R_free,    dX + sym(X dZ inv(Z)) = H,
 *
 * where H = -X for the predictor, and mu inv(Z) - X - sym(dX dZ inv(Z)), from the predictor, for the corrector.
 * The second and the last equation hold throughout, and each solve with the Newton matrix removes what is left of the
 * other two. So the first solve and the refinement, which undoes the regularisation, are the same operation. */
#include <float.h>

#include "conic/cones.h"
#include "conic/dense.h"
#include "conic/state.h"

enum { MOST_REFINEMENTS = 6 };

/* Factors that once solved this much better than they had to need not be checked again. */
static const double NEGLIGIBLE_DEFECT = 1e-3;

/* Leaves what the direction misses of the two equations in `unknowns`. */
static PetscErrorCode find_defect(ConicSolver *solver)
{
    const ConicProblem *problem = solver->problem;
    PetscFunctionBeginUser;
    PetscCall(problem_multiply(problem, solver->direction.x, solver->unknowns));
    for (PetscInt row = 0; row < problem->rows; row++)
        solver->unknowns[row] = solver->target.removed[PRIMAL] * solver->primal_residual[row] - solver->unknowns[row];
    PetscCall(PetscArraycpy(solver->unknowns + problem->rows, solver->direction.z + problem->cone_size, problem->free));
    PetscFunctionReturn(0);
}

/* A defect is harmless while it is well below the residual that it joins, or the accuracy that the gap has reached. */
static PetscErrorCode measure_defect(const ConicSolver *solver, double *error)
{
    const ConicProblem *problem = solver->problem;
    const ConicProgress *progress = &solver->progress;
    const double accuracy = fmax(0.1 * solver->options.tolerance, 1e-4 * fmin(progress->error, 1e-3));
    const double primal = fmax(1e-3 * progress->primal_residual, accuracy * (1 + solver->scale.rhs));
    const double dual = fmax(1e-3 * progress->dual_residual, accuracy * (1 + solver->scale.cost));
    PetscFunctionBeginUser;
    *error = fmax(dense_largest((size_t)problem->rows, solver->unknowns) / primal,
                  dense_largest((size_t)problem->free, solver->unknowns + problem->rows) / dual);
    PetscCall(problem_combine(problem, MPI_MAX, 1, error));
    PetscFunctionReturn(0);
}

static PetscErrorCode remove_defect(ConicSolver *solver)
{
    const ConicProblem *problem = solver->problem;
    const Point *direction = &solver->direction;
    PetscFunctionBeginUser;
    PetscCall(newton_solve(solver->newton, solver->unknowns));
    PetscCall(problem_multiply_transposed(problem, solver->unknowns, solver->spare));
    cblas_daxpy((int)problem->rows, 1, solver->unknowns, 1, direction->y, 1);
    cblas_daxpy((int)problem->free, 1, solver->unknowns + problem->rows, 1, direction->x + problem->cone_size, 1);
    cblas_daxpy((int)problem->size, -1, solver->spare, 1, direction->z, 1);
    cones_add_product(problem, 1, solver->point.x, solver->spare, solver->z_inverse, direction->x, solver->work);
    PetscFunctionReturn(0);
}

/* Solves from dy = 0, for which dX is already set. */
static PetscErrorCode solve_from_zero(ConicSolver *solver)
{
    const ConicProblem *problem = solver->problem;
    const double removed = solver->target.removed[DUAL];
    PetscFunctionBeginUser;
    PetscCall(PetscArrayzero(solver->direction.y, problem->rows));
    for (PetscInt k = 0; k < problem->size; k++)
        solver->direction.z[k] = removed * solver->dual_residual[k];
    PetscCall(find_defect(solver));
    PetscCall(remove_defect(solver));
    PetscFunctionReturn(0);
}

PetscErrorCode direction_predict(ConicSolver *solver)
{
    const ConicProblem *problem = solver->problem;
    const double *x = solver->point.x;
    PetscFunctionBeginUser;
    solver->target = (Target){.removed = {1, 1}};
    for (PetscInt k = 0; k < problem->cone_size; k++)
        solver->affine[k] = -x[k];
    if (solver->progress.dual_residual > 10 * DBL_EPSILON * solver->scale.cost) /* or it is only rounding */
        cones_add_product(problem, -1, x, solver->dual_residual, solver->z_inverse, solver->affine, solver->work);
    PetscCall(PetscArraycpy(solver->direction.x, solver->affine, problem->size));
    PetscCall(solve_from_zero(solver));
    PetscFunctionReturn(0);
}

static void start_corrector(ConicSolver *solver, Target target)
{
    const ConicProblem *problem = solver->problem;
    const double removed = target.removed[DUAL];
    double *dx = solver->spare;
    for (PetscInt k = 0; k < problem->cone_size; k++)
        dx[k] = removed * solver->affine[k] - (1 - removed) * solver->point.x[k] + target.mu * solver->z_inverse[k];
    memset(dx + problem->cone_size, 0, (size_t)problem->free * sizeof(double));
    if (target.second_order)
        cones_add_product(problem, -1, solver->direction.x, solver->direction.z, solver->z_inverse, dx, solver->work);
    solver->spare = solver->direction.x;
    solver->direction.x = dx;
    solver->target = target;
}

static PetscErrorCode refine(ConicSolver *solver, double *error)
{
    double before = INFINITY;
    PetscFunctionBeginUser;
    for (int round = 0;; round++) {
        PetscCall(find_defect(solver));
        PetscCall(measure_defect(solver, error));
        if (*error <= 1 || *error >= 0.7 * before || round == MOST_REFINEMENTS)
            break;
        before = *error;
        PetscCall(remove_defect(solver));
    }
    PetscFunctionReturn(0);
}

PetscErrorCode direction_correct(ConicSolver *solver, Target target, double *error)
{
    PetscFunctionBeginUser;
    start_corrector(solver, target);
    PetscCall(solve_from_zero(solver));
    PetscCall(refine(solver, error));
    PetscFunctionReturn(0);
}

PetscErrorCode direction_centre(ConicSolver *solver, const double lengths[2], double *error)
{
    const ConicProblem *problem = solver->problem;
    const Point *point = &solver->point, *direction = &solver->direction, *kept = &solver->kept;
    double *x = solver->spare, *z = kept->z;
    PetscFunctionBeginUser;
    for (PetscInt k = 0; k < problem->cone_size; k++) {
        x[k] = point->x[k] + lengths[PRIMAL] * direction->x[k];
        z[k] = point->z[k] + lengths[DUAL] * direction->z[k];
    }
    PetscCall(PetscArraycpy(kept->x, direction->x, problem->size));
    cones_add_centring(problem, solver->target.mu, x, z, solver->z_factors, solver->z_inverse, direction->x,
                       solver->work);
    PetscCall(PetscArraycpy(kept->y, direction->y, problem->rows));
    PetscCall(PetscArraycpy(kept->z, direction->z, problem->size));
    PetscCall(find_defect(solver));
    PetscCall(remove_defect(solver));
    if (*error > NEGLIGIBLE_DEFECT)
        PetscCall(refine(solver, error));
    PetscFunctionReturn(0);
}

void direction_restore(ConicSolver *solver)
{
    const Point centred = solver->direction;
    solver->direction = solver->kept;
    solver->kept = centred;
}
