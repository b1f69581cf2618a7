/* Newton's method for the analytic centre, where A(X) = b, Z = C - A'(y) and X Z = I. With W = inv(Z), a step solves
 *
 *   M dy = b - A(W),    dZ = -A'(dy),    X + dX = W - sym(X dZ W).
 *
 * X + dX meets the equations whatever X is, so the search ends when it is definite. Until then X only weighs the Newton
 * matrix, and each block may take a step of its own length. Any definite C serves, so at first the blocks of Z do the
 * same. Later they move together, and Z grows without bound when there is no solution. */
#include "conic/centre.h"

#include "conic/blocks_newton.h"
#include "conic/dense.h"
#include "conic/small.h"
#include "conic/timing.h"

enum { MOST_STEPS = 80, STEPS_APART = 6, BYTES_PER_PAIR = 44 };

static const double FRACTION = 0.9, BACKTRACK = 0.85, SHORTEST_STEP = 1e-6, LEAST_MARGIN = 1e-7;
static const double FIRST_SHIFT = 1e-14, SHIFT_GROWTH = 1000, LARGEST_SHIFT = 1e-7;

struct Centre {
    const BlockProblem *problem;
    double memory_limit, shift;
    CentreProgress progress;
    Timing timing;
    BlocksNewton newton;
    Mumps mumps;
    Mat transposed; /* A' */
    Vec variables, equations;
    double *x, *z, *w, *dx, *dz;
};

static PetscErrorCode combine(const Centre *centre, MPI_Op operation, double *value)
{
    PetscFunctionBeginUser;
    PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, value, 1, MPI_DOUBLE, operation, centre->problem->comm));
    PetscFunctionReturn(0);
}

static PetscErrorCode need_memory(Centre *centre, double bytes)
{
    PetscFunctionBeginUser;
    PetscCall(combine(centre, MPI_MAX, &bytes));
    centre->progress.bytes += bytes;
    if (centre->progress.bytes > centre->memory_limit)
        centre->progress.status = CENTRE_TOO_LARGE;
    PetscFunctionReturn(0);
}

static PetscErrorCode create_matrices(Centre *centre)
{
    const BlockProblem *problem = centre->problem;
    const Columns *columns = &problem->columns;
    double bytes;

    PetscFunctionBeginUser;
    PetscCall(MatCreate(problem->comm, &centre->transposed));
    PetscCall(MatSetSizes(centre->transposed, columns->count, problem->rows, PETSC_DETERMINE, PETSC_DETERMINE));
    PetscCall(MatSetType(centre->transposed, MATAIJ));
    PetscCall(MatSeqAIJSetPreallocationCSR(centre->transposed, columns->start, columns->index, columns->value));
    PetscCall(MatMPIAIJSetPreallocationCSR(centre->transposed, columns->start, columns->index, columns->value));
    PetscCall(MatCreateVecs(centre->transposed, &centre->equations, &centre->variables));
    PetscCall(blocks_newton_allocate(&centre->newton));
    PetscCall(blocks_newton_assemble(&centre->newton, centre->x, centre->z, 0));
    PetscCall(timing_switch(&centre->timing, TASK_FACTORISATION));
    PetscCall(mumps_init(&centre->mumps, centre->newton.matrix, true));
    PetscCall(mumps_foresee(&centre->mumps, &bytes));
    PetscCall(need_memory(centre, bytes));
    PetscFunctionReturn(0);
}

PetscErrorCode centre_create(const BlockProblem *problem, double memory_limit, Centre **centre)
{
    const PetscInt size = problem->columns.count;

    PetscFunctionBeginUser;
    PetscCall(PetscNew(centre));
    Centre *created = *centre;
    *created = (Centre){.problem = problem, .memory_limit = memory_limit, .shift = FIRST_SHIFT};
    created->progress.margin_bound = 1;
    PetscCall(timing_switch(&created->timing, TASK_ASSEMBLY));
    PetscCall(
        PetscCalloc5(size, &created->x, size, &created->z, size, &created->w, size, &created->dx, size, &created->dz));
    for (PetscInt b = 0, v = 0; b < problem->block_count; b++)
        for (PetscInt i = 0; i < problem->orders[b]; i++) {
            v += i + 1;
            created->x[v - 1] = created->z[v - 1] = 1;
        }
    PetscCall(blocks_newton_init(&created->newton, problem));
    PetscCall(need_memory(created, BYTES_PER_PAIR * (double)created->newton.pairs));
    if (created->progress.status == CENTRE_RUNNING)
        PetscCall(create_matrices(created));
    PetscCall(timing_switch(&created->timing, TASK_NONE));
    PetscFunctionReturn(0);
}

PetscErrorCode centre_destroy(Centre **centre)
{
    Centre *old = *centre;

    PetscFunctionBeginUser;
    PetscCall(mumps_clear(&old->mumps));
    PetscCall(blocks_newton_clear(&old->newton));
    PetscCall(MatDestroy(&old->transposed));
    PetscCall(VecDestroy(&old->variables));
    PetscCall(VecDestroy(&old->equations));
    PetscCall(PetscFree5(old->x, old->z, old->w, old->dx, old->dz));
    PetscCall(PetscFree(*centre));
    PetscFunctionReturn(0);
}

static PetscErrorCode factor(Centre *centre, bool *factored)
{
    PetscFunctionBeginUser;
    for (bool current = centre->progress.iterations == 0;; current = false) {
        PetscCall(timing_switch(&centre->timing, TASK_ASSEMBLY));
        if (!current)
            PetscCall(blocks_newton_assemble(&centre->newton, centre->x, centre->w, centre->shift));
        PetscCall(timing_switch(&centre->timing, TASK_FACTORISATION));
        PetscCall(mumps_factor(&centre->mumps, factored));
        if (*factored || centre->shift > LARGEST_SHIFT)
            break;
        centre->shift *= SHIFT_GROWTH;
    }
    PetscCall(timing_switch(&centre->timing, TASK_OTHER));
    PetscFunctionReturn(0);
}

/* Sets dZ = -A'(dy), where M dy = b - A(target). A packed entry off the diagonal stands for two. */
static PetscErrorCode solve(Centre *centre, const double *target)
{
    const BlockProblem *problem = centre->problem;
    double *dy, *dz = centre->dz;

    PetscFunctionBeginUser;
    PetscCall(VecPlaceArray(centre->variables, target));
    PetscCall(MatMultTranspose(centre->transposed, centre->variables, centre->equations));
    PetscCall(VecResetArray(centre->variables));
    PetscCall(VecGetArray(centre->equations, &dy));
    for (PetscInt row = 0; row < problem->rows; row++)
        dy[row] = problem->rhs[row] - dy[row];
    PetscCall(timing_switch(&centre->timing, TASK_FACTORISATION));
    PetscCall(mumps_solve(&centre->mumps, dy));
    PetscCall(timing_switch(&centre->timing, TASK_OTHER));
    PetscCall(VecRestoreArray(centre->equations, &dy));
    PetscCall(VecPlaceArray(centre->variables, dz));
    PetscCall(MatMult(centre->transposed, centre->equations, centre->variables));
    PetscCall(VecResetArray(centre->variables));
    for (PetscInt b = 0; b < problem->block_count; b++)
        for (PetscInt i = 0; i < problem->orders[b]; i++)
            for (PetscInt j = 0; j <= i; j++)
                *dz++ *= i == j ? -1 : -0.5;
    PetscFunctionReturn(0);
}

/* A step of at most `length` that leaves the block some way inside the cone. */
static double shorten(int order, const double *x, const double *dx, double length)
{
    double factor[SMALL_MOST_SIZE];
    while (length >= SHORTEST_STEP && !small_cholesky(factor, order, x, length / FRACTION, dx, 0))
        length *= BACKTRACK;
    return length >= SHORTEST_STEP ? length : 0;
}

static void advance(double *x, int size, double length, const double *dx)
{
    for (int k = 0; length > 0 && k < size; k++)
        x[k] += length * dx[k];
}

/* Sets dX, and counts the blocks in which X + dX is not definite. */
static double find_primal_step(Centre *centre)
{
    const BlockProblem *problem = centre->problem;
    double factor[SMALL_MOST_SIZE], outside = 0;
    for (PetscInt b = 0, v = 0; b < problem->block_count; v += small_size((int)problem->orders[b++])) {
        const int order = (int)problem->orders[b];
        for (PetscInt k = v; k < v + small_size(order); k++)
            centre->dx[k] = centre->w[k] - centre->x[k];
        small_add_product(centre->dx + v, order, -1, centre->x + v, centre->dz + v, centre->w + v);
        outside += !small_cholesky(factor, order, centre->x + v, 1, centre->dx + v, 0);
    }
    return outside;
}

static void move_primal(Centre *centre, bool inside)
{
    const BlockProblem *problem = centre->problem;
    for (PetscInt b = 0, v = 0; b < problem->block_count; v += small_size((int)problem->orders[b++])) {
        const int order = (int)problem->orders[b];
        const double length = inside ? 1 : shorten(order, centre->x + v, centre->dx + v, 1);
        advance(centre->x + v, small_size(order), length, centre->dx + v);
    }
}

/* Gives the shortest step that any block took. */
static PetscErrorCode move_dual(Centre *centre, double *length)
{
    const BlockProblem *problem = centre->problem;
    const bool apart = centre->progress.iterations <= STEPS_APART;

    PetscFunctionBeginUser;
    *length = 1;
    for (PetscInt b = 0, v = 0; b < problem->block_count; v += small_size((int)problem->orders[b++])) {
        const int order = (int)problem->orders[b];
        const double own = shorten(order, centre->z + v, centre->dz + v, apart ? 1 : *length);
        advance(centre->z + v, small_size(order), apart ? own : 0, centre->dz + v);
        *length = fmin(*length, own);
    }
    PetscCall(combine(centre, MPI_MIN, length));
    advance(centre->z, (int)problem->columns.count, apart ? 0 : *length, centre->dz);
    PetscFunctionReturn(0);
}

static PetscErrorCode move(Centre *centre)
{
    CentreProgress *progress = &centre->progress;
    double outside = find_primal_step(centre), length = 0;

    PetscFunctionBeginUser;
    PetscCall(combine(centre, MPI_SUM, &outside));
    move_primal(centre, outside == 0);
    PetscCall(move_dual(centre, &length));
    double largest = dense_largest((size_t)centre->problem->columns.count, centre->z);
    PetscCall(combine(centre, MPI_MAX, &largest));
    progress->margin_bound = 1 / largest;
    progress->stuck = progress->iterations > STEPS_APART && outside >= progress->outside;
    progress->outside = outside;
    if (outside == 0)
        progress->status = CENTRE_INSIDE;
    else if (isfinite(largest) && largest * LEAST_MARGIN > 1)
        progress->status = CENTRE_OUTSIDE;
    else
        progress->status = length > 0 && progress->iterations < MOST_STEPS ? CENTRE_RUNNING : CENTRE_STALLED;
    PetscCall(PetscInfo(NULL, "step %d: %.0f blocks outside, dual step %.3f, margin at most %.1e\n",
                        progress->iterations, outside, length, progress->margin_bound));
    PetscFunctionReturn(0);
}

static PetscErrorCode step(Centre *centre)
{
    const BlockProblem *problem = centre->problem;
    bool factored;

    PetscFunctionBeginUser;
    PetscCall(timing_switch(&centre->timing, TASK_OTHER));
    for (PetscInt b = 0, v = 0; b < problem->block_count; v += small_size((int)problem->orders[b++]))
        small_inverse(centre->w + v, (int)problem->orders[b], centre->z + v);
    PetscCall(factor(centre, &factored));
    centre->progress.iterations++;
    centre->progress.status = CENTRE_STALLED;
    if (factored) {
        PetscCall(solve(centre, centre->w));
        PetscCall(move(centre));
    }
    PetscCall(timing_switch(&centre->timing, TASK_NONE));
    PetscFunctionReturn(0);
}

PetscErrorCode centre_step(Centre *centre, CentreProgress *progress)
{
    PetscFunctionBeginUser;
    if (centre->progress.status == CENTRE_RUNNING || centre->progress.status == CENTRE_INSIDE)
        PetscCall(step(centre));
    *progress = centre->progress;
    progress->assembly_seconds = centre->timing.seconds[TASK_ASSEMBLY];
    progress->factorisation_seconds = centre->timing.seconds[TASK_FACTORISATION];
    progress->other_seconds = centre->timing.seconds[TASK_OTHER];
    PetscFunctionReturn(0);
}

const double *centre_point(const Centre *centre)
{
    return centre->x;
}

const double *centre_dual(const Centre *centre)
{
    return centre->z;
}

PetscErrorCode centre_measure(const Centre *centre, MumpsCost *cost)
{
    return mumps_measure(&centre->mumps, cost);
}
