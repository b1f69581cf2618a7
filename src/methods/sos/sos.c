#include "methods/sos/sos.h"

#include "conic/export.h"
#include "methods/certify.h"
#include "methods/sos/problem.h"
#include "methods/sos/round.h"
#include "parallel/phases.h"

static const double NO_MARGIN = 1e-9;

/* At a high degree a form can be nearly 0 on the whole cone, so where no function exists the best margin is nearly 0
 * too, and the steps stall before its sign is plain. Below this they resolve no margin. */
static const double FINEST_MARGIN = 1e-6;

/* The residual of the solver and the rounding of h may each take this share of the margin. */
static const double SHARE_OF_MARGIN = 0.3;

enum { MAX_ATTEMPTS = 3 };

/* How far an error in one coefficient can move an eigenvalue. Free variables put homes off the diagonal. */
static double sensitivity(const Task *task)
{
    const System *system = task->system;
    const bool off_diagonal = task->node->method == METHOD_LIFTED && system->rank < system->n;
    return off_diagonal ? sqrt((double)task->basis.monomials.count) : 1;
}

static double largest_change(const Ansatz *ansatz, const double *shifts)
{
    double *changes = ansatz->rows.values, largest = 0;
    memset(changes, 0, ansatz->rows.count * sizeof *changes);
    for (const MapEntry *entry = ansatz->form.entries; entry < ansatz->form.entries + ansatz->form.count; entry++)
        changes[entry->monomial] += entry->value * shifts[entry->unknown];
    for (int row = 0; row < ansatz->rows.count; row++)
        largest = fmax(largest, fabs(changes[row]));
    return largest;
}

/* The largest change to any row when the unknowns of h move by `shifts`. Collective. */
static PetscErrorCode cost_of_moving(const SosProblem *sos, const double *shifts, double *cost)
{
    const Task *task = sos->task;

    PetscFunctionBeginUser;
    *cost = 0;
    for (slong j = 0; sos->anchor_row && j < task->basis.unknowns; j++)
        *cost += sos->anchor_row[j] * shifts[j];
    for (slong i = 0; i < task->owned_count; i++)
        if (sos->ansatzes[i].condition)
            *cost = fmax(*cost, largest_change(sos->ansatzes + i, shifts));
    PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, cost, 1, MPI_DOUBLE, MPI_MAX, task->group->comm));
    PetscFunctionReturn(0);
}

/* Finds the shortest h that the margin can pay for, and its scale, which is 0 when there is none. Collective. */
static PetscErrorCode round_function(const SosProblem *sos, const ConicSolver *solver, Function *function,
                                     double *scale)
{
    const Task *task = sos->task;
    const slong count = task->basis.unknowns;
    const double allowance = SHARE_OF_MARGIN * task->outcome->margin / sensitivity(task);
    Rounding rounding = {0};
    double *unknowns, *shifts, cost = INFINITY;

    PetscFunctionBeginUser;
    PetscCall(PetscMalloc3(count, &unknowns, count, &shifts, count, &rounding.rounded));
    for (PetscInt j = 0; j < count; j++)
        unknowns[j] = conic_solver_free(solver, j);
    PetscCallMPI(MPI_Bcast(unknowns, (int)count, MPI_DOUBLE, 0, task->group->comm));
    while (cost > allowance && basis_round_finer(&rounding, &task->basis, unknowns)) {
        for (slong j = 0; j < count; j++)
            shifts[j] = rounding.rounded[j] - unknowns[j];
        PetscCall(cost_of_moving(sos, shifts, &cost));
    }
    *scale = cost <= allowance ? rounding.scale : 0;
    if (*scale > 0)
        basis_function(function, &task->basis, &rounding);
    PetscCall(PetscFree3(unknowns, shifts, rounding.rounded));
    PetscFunctionReturn(0);
}

/* Makes the iterate exact and offers it to the checker. Collective. */
static PetscErrorCode attempt_proof(const SosProblem *sos, const ConicSolver *solver)
{
    Task *task = sos->task;
    Function function;
    Iterate iterate = {.solver = solver,
                       .function = &function,
                       .shift = task->basis.shift,
                       .margin = task->outcome->margin,
                       .depth = task->node->depth};
    json_t *identities = json_array();

    PetscFunctionBeginUser;
    PetscCall(phase_begin(PHASE_ROUNDING));
    function_init(&function, task->system);
    PetscCall(round_function(sos, solver, &function, &iterate.scale));
    for (const Ansatz *ansatz = sos->ansatzes; ansatz < sos->ansatzes + task->owned_count && iterate.scale > 0;
         ansatz++)
        json_array_append_new(identities, ansatz->condition ? identity_round(ansatz, &iterate) : json_null());
    PetscCall(phase_end(PHASE_ROUNDING));
    if (iterate.scale > 0) {
        PetscCall(certify(task, &function, identities));
    } else {
        task_conclude(task, NODE_FAILED, "the margin %.1e cannot pay for the rounding", iterate.margin);
        json_decref(identities);
    }
    function_clear(&function, task->system);
    PetscFunctionReturn(0);
}

/* The dual objective bounds the margin up to its residual times the size of a solution, whose entries are near 1. */
static bool margin_is_safely_negative(const Task *task, const ConicProgress *progress)
{
    const double size = fmax(1e3, (double)task->outcome->unknowns);
    return -progress->dual_objective + size * progress->dual_residual < NO_MARGIN;
}

static bool margin_is_safely_positive(const Task *task, const ConicProgress *progress)
{
    const double margin = -progress->primal_objective;
    return margin > NO_MARGIN && SHARE_OF_MARGIN * margin > sensitivity(task) * progress->primal_residual;
}

/* Steps until the checker accepts an iterate or the margin is safely not positive: a proof needs no optimum. */
static PetscErrorCode search(const SosProblem *sos, ConicSolver *solver, ConicProgress *progress)
{
    Task *task = sos->task;
    Outcome *outcome = task->outcome;
    int attempts = 0;
    bool stop = false;

    PetscFunctionBeginUser;
    while (progress->status == CONIC_RUNNING && attempts < MAX_ATTEMPTS && outcome->status == NODE_FAILED) {
        PetscCall(conic_solver_step(solver, progress));
        PetscCall(task_must_stop(task, &stop));
        outcome->margin = -progress->primal_objective;
        outcome->margin_bound = -progress->dual_objective;
        PetscCall(PetscInfo(NULL, "step %d: margin %.3e, bound %.3e, residuals %.1e and %.1e\n", progress->iterations,
                            outcome->margin, outcome->margin_bound, progress->primal_residual,
                            progress->dual_residual));
        if (stop || (task->group->converge && progress->status == CONIC_RUNNING))
            continue;
        if (margin_is_safely_positive(task, progress)) {
            PetscCall(attempt_proof(sos, solver));
            attempts++;
        } else if (progress->status == CONIC_OPTIMAL || margin_is_safely_negative(task, progress)) {
            task_conclude(task, NODE_INFEASIBLE, "the best margin is not positive");
        }
    }
    if (outcome->status != NODE_FAILED || attempts > 0)
        PetscFunctionReturn(0);
    if (fmax(outcome->margin, outcome->margin_bound) + progress->dual_residual < FINEST_MARGIN)
        task_conclude(task, NODE_INFEASIBLE, "any margin is below %.0e, and too fine to resolve", FINEST_MARGIN);
    else
        task_conclude(task, NODE_FAILED, "the interior-point method broke down with the margin between %.1e and %.1e",
                      outcome->margin, outcome->margin_bound);
    PetscFunctionReturn(0);
}

PetscErrorCode sos_solve(Task *task)
{
    const ConicOptions options = {.tolerance = NO_MARGIN};
    SosProblem sos;
    ConicSolver *solver;
    ConicProgress progress = {0};
    bool stop;

    PetscFunctionBeginUser;
    PetscCall(sos_problem_init(&sos, task));
    PetscCall(task_must_stop(task, &stop));
    if (!stop) {
        PetscCall(conic_solver_create(sos.problem, &options, &solver));
        PetscCall(search(&sos, solver, &progress));
        task_count_solve(task, &progress);
        PetscCall(conic_solver_destroy(&solver));
    }
    PetscCall(sos_problem_clear(&sos));
    PetscFunctionReturn(0);
}

PetscErrorCode sos_export(Task *task, FILE *stream, bool *written)
{
    SosProblem sos;
    bool stop;

    PetscFunctionBeginUser;
    PetscCall(sos_problem_init(&sos, task));
    PetscCall(task_must_stop(task, &stop));
    if (!stop)
        PetscCall(conic_write_sdpa(sos.problem, stream));
    *written = !stop;
    PetscCall(sos_problem_clear(&sos));
    PetscFunctionReturn(0);
}
