#include "methods/task.h"

#include <stdarg.h>

#include "conditions/hull.h"
#include "flow/balance.h"
#include "flow/growth.h"
#include "methods/anchor.h"
#include "model/number.h"
#include "parallel/phases.h"
#include "parallel/ranks.h"
#include "proof/bounds.h"

enum { BYTES_PER_CONDITION = 4096, TAG_ENTRIES = 1 };

void outcome_conclude(Outcome *outcome, NodeStatus status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(outcome->note, sizeof outcome->note, format, arguments);
    va_end(arguments);
    outcome->status = status;
}

/* Every rank deals alike: each condition goes to the rank with the least work so far. */
static void deal_conditions(Task *task)
{
    const ConditionList *list = &task->conditions;
    double *work = flint_calloc(task->size, sizeof *work);
    task->owned = flint_malloc(list->count * sizeof(slong));
    for (slong index = 0; index < list->count; index++) {
        int idlest = 0;
        for (int rank = 1; rank < task->size; rank++)
            idlest = work[rank] < work[idlest] ? rank : idlest;
        const slong dimension =
            list->claim.lifted ? 1 : simplex_dimension(&list->simplices, conditions_simplex(list, index));
        work[idlest] += pow((double)dimension, 4);
        if (idlest == task->rank)
            task->owned[task->owned_count++] = index;
    }
    flint_free(work);
    task->built = flint_malloc((task->owned_count + 1) * sizeof(Condition));
    for (slong i = 0; i < task->owned_count; i++)
        conditions_get(task->built + i, list, task->owned[i]);
}

static bool list_conditions(Task *task, const Function *candidate)
{
    const Node *node = task->node;
    const Claim claim = {.lifted = node->method == METHOD_LIFTED, .positivity = node->goal == GOAL_STABLE};
    const double limit =
        task->group->memory_limit / BYTES_PER_CONDITION * task->size / (double)task->system->mode_count;
    Error error;
    if (!bounds_allow_form(task->system->n, NULL, node->degree, &error) ||
        !conditions_init(&task->conditions, task->system, &task->frame, claim, (slong)fmin(limit, 1e9), &error)) {
        task_conclude(task, NODE_TOO_LARGE, "%.190s", error.message);
        return false;
    }
    basis_init(&task->basis, task->system, &task->frame, node->r, node->degree, candidate);
    deal_conditions(task);
    return true;
}

/* The first rank's simulation counts, since ranks on different processors may round differently. */
static PetscErrorCode follow_growth(Task *task, double *point)
{
    const System *system = task->group->system;
    json_t *weights = NULL;
    Error error;

    PetscFunctionBeginUser;
    task->weights = _fmpq_vec_init(system->mode_count);
    if (task->rank == 0) {
        System *mean = task->group->every_mode ? hull_mean(system) : NULL;
        growth_survey(task->weights, point, mean ? mean : system);
        system_destroy(mean);
        weights = numbers_to_json(task->weights, system->mode_count);
    }
    PetscCall(ranks_share_json(task->group->comm, &weights));
    PetscCallMPI(MPI_Bcast(point, (int)system->n, MPI_DOUBLE, 0, task->group->comm));
    numbers_from_json(task->weights, system->mode_count, weights, &error);
    json_decref(weights);
    task->system = task->blend = task->group->every_mode ? system_copy(system) : system_blend(system, task->weights);
    PetscFunctionReturn(0);
}

PetscErrorCode task_init(Task *task, const Node *node, const Group *group, const Function *candidate, Outcome *outcome)
{
    double point[group->system->n];

    PetscFunctionBeginUser;
    *task = (Task){.node = node, .group = group, .outcome = outcome, .system = group->system};
    PetscCallMPI(MPI_Comm_rank(group->comm, &task->rank));
    PetscCallMPI(MPI_Comm_size(group->comm, &task->size));
    PetscCall(phase_begin(PHASE_ASSEMBLY));
    if (node->goal == GOAL_UNSTABLE)
        PetscCall(follow_growth(task, point));
    balance_frame(&task->frame, task->system);
    if (node->goal == GOAL_UNSTABLE)
        task->anchor = anchor_create(point, task->system, &task->frame);
    if (node->goal == GOAL_UNSTABLE && !task->anchor)
        task_conclude(task, NODE_FAILED, "no exact point of the cone was found near the growing trajectory");
    else
        task->ready = list_conditions(task, candidate);
    PetscCall(phase_end(PHASE_ASSEMBLY));
    PetscFunctionReturn(0);
}

void task_clear(Task *task)
{
    if (task->ready) {
        for (slong i = 0; i < task->owned_count; i++)
            condition_clear(task->built + i);
        flint_free(task->built);
        flint_free(task->owned);
        basis_clear(&task->basis);
        conditions_clear(&task->conditions);
    }
    frame_clear(&task->frame);
    if (task->anchor)
        _fmpq_vec_clear(task->anchor, task->system->n);
    if (task->blend) {
        _fmpq_vec_clear(task->weights, task->group->system->mode_count);
        system_destroy(task->blend);
    }
}

PetscErrorCode group_meet(const Group *group)
{
    PetscFunctionBeginUser;
    PetscCall(phase_begin(PHASE_WAITING));
    PetscCall(ranks_meet(group->comm));
    PetscCall(phase_end(PHASE_WAITING));
    PetscFunctionReturn(0);
}

PetscErrorCode task_must_stop(Task *task, bool *stop)
{
    PetscFunctionBeginUser;
    *stop = group_must_stop(task->group);
    PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, stop, 1, MPI_C_BOOL, MPI_LOR, task->group->comm));
    if (*stop)
        task_conclude(task, NODE_STOPPED, "%s", "");
    PetscFunctionReturn(0);
}

void task_count_solve(Task *task, const ConicProgress *progress)
{
    outcome_count_solve(task->outcome, progress);
}

void outcome_count_solve(Outcome *outcome, const ConicProgress *progress)
{
    outcome->iterations += progress->iterations;
    phase_add(PHASE_ASSEMBLY, progress->assembly_seconds);
    phase_add(PHASE_FACTORISATION, progress->factorisation_seconds);
    phase_add(PHASE_STEPS, progress->other_seconds);
}

/* `pairs` alternates places and entries. */
static void place_entries(json_t *all, json_t *pairs)
{
    for (size_t i = 0; i + 1 < json_array_size(pairs); i += 2)
        json_array_set(all, json_integer_value(json_array_get(pairs, i)), json_array_get(pairs, i + 1));
    json_decref(pairs);
}

static PetscErrorCode send_entries(const Task *task, json_t *pairs)
{
    char *text = json_dumps(pairs, JSON_COMPACT);
    const size_t size = strlen(text);

    PetscFunctionBeginUser;
    json_decref(pairs);
    PetscCall(ranks_send(task->group->comm, 0, TAG_ENTRIES, &size, sizeof size));
    PetscCall(ranks_send(task->group->comm, 0, TAG_ENTRIES, text, size));
    free(text);
    PetscFunctionReturn(0);
}

static PetscErrorCode receive_entries(const Task *task, json_t *all, int sender)
{
    size_t size;
    char *text;

    PetscFunctionBeginUser;
    PetscCall(ranks_receive(task->group->comm, sender, TAG_ENTRIES, &size, sizeof size));
    PetscCall(PetscMalloc1(size, &text));
    PetscCall(ranks_receive(task->group->comm, sender, TAG_ENTRIES, text, size));
    place_entries(all, json_loadb(text, size, 0, NULL));
    PetscCall(PetscFree(text));
    PetscFunctionReturn(0);
}

PetscErrorCode task_gather(const Task *task, json_t *own, json_t **all)
{
    json_t *pairs = json_array();

    PetscFunctionBeginUser;
    for (slong i = 0; i < task->owned_count; i++) {
        json_array_append_new(pairs, json_integer(task->owned[i]));
        json_array_append(pairs, json_array_get(own, i));
    }
    json_decref(own);
    *all = NULL;
    PetscCall(group_meet(task->group));
    if (task->rank > 0) {
        PetscCall(send_entries(task, pairs));
        PetscFunctionReturn(0);
    }
    *all = json_array();
    for (slong index = 0; index < task->conditions.count; index++)
        json_array_append_new(*all, json_null());
    place_entries(*all, pairs);
    for (int sender = 1; sender < task->size; sender++)
        PetscCall(receive_entries(task, *all, sender));
    PetscFunctionReturn(0);
}
