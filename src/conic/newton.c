#include "conic/newton.h"

#include "conic/reduced.h"
#include "conic/schur.h"

static const double SHIFT_GROWTH = 30;
static const double LARGEST_SHIFT = 1e-4;

struct Newton {
    const ConicProblem *problem;
    Timing *timing;
    Partition partition;
    Reduced *reduced;

    /* For the front at hand. */
    double **columns;
    double *border;
    double *work;
    double *shared_weights;
};

static PetscErrorCode allocate_work(Newton *newton)
{
    size_t size = 1, border = 0, work = 0, weights = 0;
    PetscFunctionBeginUser;
    for (PetscInt f = 0; f < newton->partition.front_count; f++) {
        const Front *front = &newton->partition.fronts[f];
        size = PetscMax(size, (size_t)front->size);
        border = PetscMax(border, (size_t)(front->size - front->pivots));
        work = PetscMax(work, schur_work(front));
        if (front->team.ranks > 1)
            weights = PetscMax(weights, 2 * (size_t)front->cone_size);
    }
    PetscCall(PetscMalloc4(size, &newton->columns, border * border + size, &newton->border, work, &newton->work,
                           weights, &newton->shared_weights));
    PetscFunctionReturn(0);
}

PetscErrorCode newton_create(const ConicProblem *problem, Timing *timing, Newton **newton)
{
    PetscFunctionBeginUser;
    PetscCall(PetscNew(newton));
    **newton = (Newton){.problem = problem, .timing = timing};
    PetscCall(timing_switch(timing, TASK_ASSEMBLY));
    PetscCall(partition_init(&(*newton)->partition, problem));
    PetscCall(reduced_create(problem, &(*newton)->partition, &(*newton)->reduced));
    PetscCall(allocate_work(*newton));
    PetscCall(timing_switch(timing, TASK_OTHER));
    PetscFunctionReturn(0);
}

PetscErrorCode newton_destroy(Newton **newton)
{
    Newton *old = *newton;
    PetscFunctionBeginUser;
    if (!old)
        PetscFunctionReturn(0);
    PetscCall(reduced_destroy(&old->reduced));
    PetscCall(partition_clear(&old->partition));
    PetscCall(PetscFree4(old->columns, old->border, old->work, old->shared_weights));
    PetscCall(PetscFree(*newton));
    PetscFunctionReturn(0);
}

/* A solve is bound by memory, and so costs many operations for each entry. */
double newton_factor_surplus(const Newton *newton)
{
    double surplus = 0;
    for (PetscInt f = 0; f < newton->partition.front_count; f++) {
        const Front *front = &newton->partition.fronts[f];
        surplus += (front_cost(front) - 100.0 * front->pivots * front->size) / front->team.ranks;
    }
    return surplus;
}

/* Replaces this rank's weights by those of the front's owner. */
static PetscErrorCode share_weights(Newton *newton, const Front *front, Weights *weights)
{
    const Team *team = &front->team;
    double *x = newton->shared_weights, *z_inverse = x + front->cone_size;
    PetscFunctionBeginUser;
    if (team->rank == team->owner) {
        PetscCall(PetscArraycpy(x, weights->x, front->cone_size));
        PetscCall(PetscArraycpy(z_inverse, weights->z_inverse, front->cone_size));
    }
    PetscCall(team_spread(team, team->owner, 2 * (int)front->cone_size, x));
    *weights = (Weights){x, z_inverse};
    PetscFunctionReturn(0);
}

/* The border's square starts after some slack, which keeps the columns' pointers inside the array. */
static double *border_of(const Newton *newton, const Front *front)
{
    return newton->border + front->pivots;
}

static void assemble_front(Newton *newton, Front *front, Weights weights, double shift)
{
    const size_t order = (size_t)(front->size - front->pivots);
    double **columns = newton->columns;
    front_reset(front, columns);
    memset(border_of(newton, front), 0, order * order * sizeof(double));
    for (size_t j = 0; j < order; j++)
        columns[(size_t)front->pivots + j] = front->team.rank == front->team.owner ? newton->border + j * order : NULL;
    schur_assemble(front, weights, columns, newton->work);
    for (int j = 0; j < front->size; j++)
        if (columns[j])
            columns[j][j] *= 1 + (j < front->pivots ? front->shift : shift);
}

static PetscErrorCode factor_front(Newton *newton, Front *front, Weights weights, double shift, bool *definite)
{
    PetscFunctionBeginUser;
    if (front->team.ranks > 1)
        PetscCall(share_weights(newton, front, &weights));
    front->shift = fmax(front->shift, shift);
    for (;;) {
        PetscCall(timing_switch(newton->timing, TASK_ASSEMBLY));
        assemble_front(newton, front, weights, shift);
        PetscCall(timing_switch(newton->timing, TASK_FACTORISATION));
        PetscCall(front_eliminate(front, border_of(newton, front), definite));
        if (*definite || front->shift > LARGEST_SHIFT)
            break;
        front->shift *= SHIFT_GROWTH;
    }
    if (front->team.rank != front->team.owner)
        PetscFunctionReturn(0);
    for (int j = front->pivots; j < front->size; j++)
        if (front->unknowns[j] >= newton->problem->rows)
            newton->columns[j][j] *= 1 + shift;
    reduced_add(newton->reduced, front, border_of(newton, front));
    PetscFunctionReturn(0);
}

PetscErrorCode newton_factor(Newton *newton, Weights weights, double shift, bool *factored)
{
    double failures = 0;
    PetscFunctionBeginUser;
    /* An unknown that is in no cone and no front has no diagonal to enlarge. */
    reduced_reset(newton->reduced, shift * shift);
    for (PetscInt f = 0; f < newton->partition.front_count; f++) {
        PetscCall(factor_front(newton, &newton->partition.fronts[f], weights, shift, factored));
        failures += !*factored;
    }
    PetscCall(timing_switch(newton->timing, TASK_FACTORISATION));
    PetscCall(problem_combine(newton->problem, MPI_SUM, 1, &failures));
    *factored = false;
    if (failures == 0)
        PetscCall(reduced_factor(newton->reduced, factored));
    PetscCall(timing_switch(newton->timing, TASK_OTHER));
    PetscFunctionReturn(0);
}

PetscErrorCode newton_solve(Newton *newton, double *vector)
{
    const ConicProblem *problem = newton->problem;
    Front *fronts = newton->partition.fronts;
    PetscFunctionBeginUser;
    PetscCall(timing_switch(newton->timing, TASK_FACTORISATION));
    if (problem->rank > 0) { /* the ranks' copies are about to be summed */
        PetscCall(PetscArrayzero(vector, problem->shared_rows));
        PetscCall(PetscArrayzero(vector + problem->rows, problem->shared_free));
    }
    for (PetscInt f = 0; f < newton->partition.front_count; f++)
        PetscCall(front_forward(&fronts[f], vector));
    PetscCall(reduced_solve(newton->reduced, vector));
    for (PetscInt f = 0; f < newton->partition.front_count; f++)
        PetscCall(front_backward(&fronts[f], vector));
    PetscCall(timing_switch(newton->timing, TASK_OTHER));
    PetscFunctionReturn(0);
}
