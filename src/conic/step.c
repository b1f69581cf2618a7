/* One step of Mehrotra's predictor-corrector method, with separate primal and dual lengths. */
#include "conic/cones.h"
#include "conic/state.h"

static const double SHIFT_GROWTH = 100, LARGEST_SHIFT = 1e-6;

/* The centring is the ratio of the target's mu to the present one. */
static const double LEAST_EARLY_CENTRING = 0.01, MOST_BOLD_CENTRING = 0.15;
static const double LEAST_WARY_CENTRING = 0.1, MOST_WARY_CENTRING = 100;
static const double MOST_RESIDUAL_KEPT = 0.2;
static const double SHORT_STEP = 0.1, BLOCKED = 0.3;

/* A direction that misses its equations by this many times what is allowed is not worth a step. */
static const double USELESS_DIRECTION = 1e4;

/* Each of Gondzio's correctors tries for steps that are this much longer, until they are long enough. */
static const double AMBITION = 0.3, LONG_ENOUGH = 0.9, LEAST_GAIN = 1.02;

enum { MOST_CENTRINGS = 4, MOST_BACKTRACKS = 30 };

/* The steps that go this fraction of the way to the boundary, and are at most 1. */
static PetscErrorCode find_lengths(ConicSolver *solver, double fraction, double lengths[2])
{
    const ConicProblem *problem = solver->problem;
    const Point *point = &solver->point, *direction = &solver->direction;
    PetscFunctionBeginUser;
    lengths[PRIMAL] =
        cones_longest_step(problem, point->x, solver->x_factors, direction->x, 1 / fraction, solver->work);
    lengths[DUAL] = cones_longest_step(problem, point->z, solver->z_factors, direction->z, 1 / fraction, solver->work);
    PetscCall(problem_combine(problem, MPI_MIN, 2, lengths));
    lengths[PRIMAL] *= fraction;
    lengths[DUAL] *= fraction;
    PetscFunctionReturn(0);
}

/* The part of the gap that is left after steps of these lengths. */
static PetscErrorCode predict_gap(const ConicSolver *solver, const double lengths[2], double *ratio)
{
    const Point *point = &solver->point, *direction = &solver->direction;
    double gap = 0;
    PetscFunctionBeginUser;
    for (PetscInt k = 0; k < solver->problem->cone_size; k++)
        gap += (point->x[k] + lengths[PRIMAL] * direction->x[k]) * (point->z[k] + lengths[DUAL] * direction->z[k]);
    PetscCall(problem_combine(solver->problem, MPI_SUM, 1, &gap));
    *ratio = fmin(1, fmax(0, gap / solver->gap));
    PetscFunctionReturn(0);
}

/* A side on which the predictor is blocked may have no interior. If its residual fell faster than mu, the other side
 * would then run off to infinity, so the two fall together. */
static Target aim(const ConicSolver *solver, const double predicted[2], double centring, bool second_order)
{
    const double removed = 1 - fmin(centring, MOST_RESIDUAL_KEPT);
    return (Target){centring * solver->gap / fmax(1, solver->scale.degree),
                    {predicted[PRIMAL] < 1 ? removed : 1, predicted[DUAL] < 1 ? removed : 1},
                    second_order};
}

/* A direction on trial. */
typedef struct {
    double fraction; /* of the way to the boundary */
    double lengths[2];
    double defect;
} Trial;

static double shorter(const double lengths[2])
{
    return fmin(lengths[PRIMAL], lengths[DUAL]);
}

static bool is_accurate(const Trial *trial)
{
    return trial->defect * fmax(trial->lengths[PRIMAL], trial->lengths[DUAL]) < USELESS_DIRECTION;
}

static PetscErrorCode correct(ConicSolver *solver, Target target, Trial *trial)
{
    const ConicProgress *progress = &solver->progress;
    PetscFunctionBeginUser;
    PetscCall(direction_correct(solver, target, &trial->defect));
    PetscCall(find_lengths(solver, trial->fraction, trial->lengths));
    PetscCall(PetscInfo(NULL, "step %d: error %.1e, mu %.1e, residuals %.1e %.1e, lengths %.3f %.3f, defect %.1e\n",
                        progress->iterations + 1, progress->error, target.mu, progress->primal_residual,
                        progress->dual_residual, trial->lengths[PRIMAL], trial->lengths[DUAL], trial->defect));
    PetscFunctionReturn(0);
}

/* A few products far from the central path can block a step, and solves with the same factors can clear them. */
static PetscErrorCode lengthen(ConicSolver *solver, Trial *trial)
{
    const double *lengths = trial->lengths;
    PetscFunctionBeginUser;
    for (int round = 0; round < MOST_CENTRINGS && shorter(lengths) < LONG_ENOUGH; round++) {
        const double wished[2] = {fmin(1, lengths[PRIMAL] + AMBITION), fmin(1, lengths[DUAL] + AMBITION)};
        Trial next = *trial;
        PetscCall(direction_centre(solver, wished, &next.defect));
        PetscCall(find_lengths(solver, next.fraction, next.lengths));
        const double gain = next.lengths[PRIMAL] * next.lengths[DUAL] / (lengths[PRIMAL] * lengths[DUAL]);
        if (!(next.defect <= 1 && gain > LEAST_GAIN)) {
            direction_restore(solver);
            break;
        }
        *trial = next;
    }
    PetscFunctionReturn(0);
}

/* A predictor that is blocked at once means that the iterate is too small for the solution, or that there is none.
 * Then mu has to grow. */
static double wary_centring(double centring, double reach)
{
    const double growth = reach < BLOCKED ? fmin(BLOCKED / reach, MOST_WARY_CENTRING) : 0;
    return fmax(fmax(centring, LEAST_WARY_CENTRING), growth);
}

static PetscErrorCode find_direction(ConicSolver *solver, Trial *trial, bool *found)
{
    double predicted[2], ratio = 1;
    PetscFunctionBeginUser;
    PetscCall(newton_factor(solver->newton, (Weights){solver->point.x, solver->z_inverse}, solver->shift, found));
    if (!*found)
        PetscFunctionReturn(0);
    PetscCall(direction_predict(solver));
    PetscCall(find_lengths(solver, 1, predicted));
    PetscCall(predict_gap(solver, predicted, &ratio));

    /* The further the predictor gets, the less the corrector centres, and the closer it goes to the boundary. */
    const double reach = shorter(predicted);
    const double centring = fmax(pow(fmax(ratio, 1 - reach), fmax(2, 3 * reach * reach)),
                                 fmin(LEAST_EARLY_CENTRING, solver->progress.error));
    trial->fraction = 0.9 + 0.09 * reach;
    PetscCall(correct(solver, aim(solver, predicted, fmin(centring, MOST_BOLD_CENTRING), true), trial));
    if (!is_accurate(trial) || shorter(trial->lengths) < fmax(reach / 2, SHORT_STEP)) /* the second order misled */
        PetscCall(correct(solver, aim(solver, predicted, wary_centring(centring, reach), false), trial));
    *found = is_accurate(trial);
    if (*found && solver->centres)
        PetscCall(lengthen(solver, trial));
    PetscFunctionReturn(0);
}

/* The length came from an estimate, so only the new factors show that the step stays inside. It ends as 0 if none does.
 */
static PetscErrorCode factor_ahead(const ConicProblem *problem, const double *x, const double *dx, double *factors,
                                   double *length)
{
    PetscFunctionBeginUser;
    for (int attempt = 0; attempt < MOST_BACKTRACKS; attempt++) {
        double inside = cones_factor(problem, x, *length, dx, factors);
        PetscCall(problem_combine(problem, MPI_MIN, 1, &inside));
        if (inside > 0)
            PetscFunctionReturn(0);
        *length *= 0.8;
    }
    *length = 0;
    PetscFunctionReturn(0);
}

/* Rounds exactly as cones_factor does, so that the factors belong to the new point. */
static void advance(PetscInt count, double length, const double *dx, double *x)
{
    for (PetscInt k = 0; k < count; k++)
        x[k] += length * dx[k];
}

PetscErrorCode step_take(ConicSolver *solver, bool *moved)
{
    const ConicProblem *problem = solver->problem;
    const Point *point = &solver->point, *direction = &solver->direction;
    Trial trial = {0};
    double *lengths = trial.lengths;
    PetscFunctionBeginUser;
    cones_invert(problem, point->z, solver->z_factors, solver->z_inverse);
    PetscCall(find_direction(solver, &trial, moved));
    while (!*moved && solver->shift < LARGEST_SHIFT) {
        solver->shift *= SHIFT_GROWTH;
        PetscCall(find_direction(solver, &trial, moved));
    }
    if (!*moved)
        PetscFunctionReturn(0);
    PetscCall(factor_ahead(problem, point->x, direction->x, solver->x_factors, &lengths[PRIMAL]));
    PetscCall(factor_ahead(problem, point->z, direction->z, solver->z_factors, &lengths[DUAL]));
    solver->short_steps = shorter(lengths) < 2 * SHORT_STEP ? solver->short_steps + 1 : 0;
    *moved = lengths[PRIMAL] > 0 && lengths[DUAL] > 0;
    if (!*moved)
        PetscFunctionReturn(0);
    advance(problem->size, lengths[PRIMAL], direction->x, point->x);
    advance(problem->rows, lengths[DUAL], direction->y, point->y);
    advance(problem->cone_size, lengths[DUAL], direction->z, point->z);
    PetscFunctionReturn(0);
}
