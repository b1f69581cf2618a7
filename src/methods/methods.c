#include "methods/methods.h"

#include "methods/certify.h"
#include "methods/hierarchies.h"
#include "methods/lp/lp.h"
#include "methods/matrix/rows.h"
#include "methods/outlook.h"
#include "methods/pieces/pieces.h"
#include "methods/regions/regions.h"
#include "methods/schedule/schedule.h"
#include "methods/shaped/shaped.h"
#include "methods/sos/sos.h"
#include "parallel/clock.h"
#include "parallel/memory.h"
#include "parallel/ranks.h"
#include "proof/core.h"

static const MethodRow *const rows[METHOD_COUNT] = {
    [METHOD_RAYS] = &rays_row,     [METHOD_LP] = &lp_row,         [METHOD_SOS] = &sos_row,
    [METHOD_LIFTED] = &lifted_row, [METHOD_DIRECT] = &direct_row, [METHOD_DENSE] = &dense_row,
    [METHOD_SPARSE] = &sparse_row, [METHOD_PIECES] = &pieces_row, [METHOD_SCHEDULE] = &schedule_row,
    [METHOD_SHAPED] = &shaped_row, [METHOD_REGION] = &region_row, [METHOD_SURVEY] = &survey_row,
};

const MethodRow *method_row(Method method)
{
    return rows[method];
}

MethodFamily node_family(const Node *node)
{
    return rows[node->method]->family;
}

bool node_seeks_global_only(const Node *node)
{
    const MethodRow *row = rows[node->method];
    return row->family == FAMILY_POLYNOMIALS && node->goal == GOAL_STABLE &&
           !(row->may_be_local && row->may_be_local(node));
}

const char *node_variant_name(const Node *node)
{
    const char *const *variants = rows[node->method]->variants;
    return variants ? variants[node->variant] : NULL;
}

static PetscErrorCode run_on_first_rank(const Node *node, const Group *group, Outcome *outcome)
{
    Group own = *group;

    PetscFunctionBeginUser;
    own.comm = PETSC_COMM_SELF;
    if (ranks_is_first(group->comm))
        PetscCall(rows[node->method]->run(node, &own, outcome));
    PetscCall(share_outcome(outcome, group));
    PetscFunctionReturn(0);
}

/* A node's time, beside the orders of the search. */
typedef struct {
    const Group *outer;
    double deadline;
} Turn;

static bool turn_is_over(void *data)
{
    const Turn *turn = data;
    return group_must_stop(turn->outer) || clock_seconds() >= turn->deadline;
}

static void turn_tell(void *data, const char *text)
{
    group_tell(((const Turn *)data)->outer, text);
}

typedef struct {
    const Node *node;
    const Group *group;
    Outcome *outcome;
} Run;

static PetscErrorCode run_method(void *data)
{
    const Run *run = data;
    const MethodRow *row = rows[run->node->method];
    return (row->alone ? run_on_first_rank : row->run)(run->node, run->group, run->outcome);
}

/* A rank that leaves a group's work leaves the others waiting, so only a group of one can go on after a failure. */
static PetscErrorCode run_within_memory(const Node *node, const Group *group, Outcome *outcome)
{
    int ranks;

    PetscFunctionBeginUser;
    PetscCallMPI(MPI_Comm_size(group->comm, &ranks));
    const PetscErrorCode code = memory_attempt(run_method, &(Run){node, group, outcome});
    if (code != PETSC_ERR_MEM)
        PetscFunctionReturn(code);
    *outcome = outcome_of_nothing();
    outcome_conclude(outcome, NODE_TOO_LARGE, "the memory ran out");
    if (memory_refused() >= 0x1p20)
        outcome_conclude(outcome, NODE_TOO_LARGE, "the memory ran out when it asked for %.0f MiB more",
                         memory_refused() / 0x1p20);
    PetscFunctionReturn(ranks > 1 ? code : 0);
}

/* Turns the first rank's proof for the core into one for the group's system. Collective. */
static PetscErrorCode carry_over(Outcome *outcome, const Core *core, const Group *group)
{
    Error error;

    PetscFunctionBeginUser;
    if (outcome->certificate && !core_carry(outcome->certificate, core, &error)) {
        json_decref(outcome->certificate);
        outcome->certificate = NULL;
        outcome_conclude(outcome, NODE_FAILED, "its proof holds near the equilibrium, but %.150s", error.message);
    }
    if (outcome->certificate)
        PetscCall(submit_to_checker(outcome, group->system));
    PetscCall(share_outcome(outcome, group));
    PetscFunctionReturn(0);
}

static PetscErrorCode run_where_it_applies(const Node *node, const Group *group, Outcome *outcome)
{
    Core *core = rows[node->method]->on_core ? core_create(group->system) : NULL;
    Group inner = *group;

    PetscFunctionBeginUser;
    inner.system = core ? core->cone : group->system;
    PetscCall(run_within_memory(node, &inner, outcome));
    if (core && outcome->status == NODE_PROVED)
        PetscCall(carry_over(outcome, core, group));
    core_destroy(core);
    PetscFunctionReturn(0);
}

PetscErrorCode node_run(const Node *node, const Group *group, Outcome *outcome)
{
    Turn turn = {group, group->terms.seconds > 0 ? clock_seconds() + group->terms.seconds : INFINITY};
    Group timed = *group;

    PetscFunctionBeginUser;
    timed.must_stop = turn_is_over;
    timed.progress = turn_tell;
    timed.data = &turn;
    *outcome = outcome_of_nothing();
    PetscCall(run_where_it_applies(node, &timed, outcome));
    outcome->overran = outcome->status == NODE_STOPPED && !group_must_stop(group);
    if (outcome->overran)
        outcome_conclude(outcome, NODE_STOPPED, "it had used its share of the time");
    PetscFunctionReturn(0);
}

PetscErrorCode node_export(const Node *node, const Group *group, FILE *stream, Error *error)
{
    Outcome outcome = outcome_of_nothing();
    Task task;
    bool written = false;

    PetscFunctionBeginUser;
    if (node->method == METHOD_SPARSE) {
        PetscCall(matrix_export(node, group, stream, &outcome, &written));
    } else {
        PetscCall(task_init(&task, node, group, NULL, &outcome));
        if (task.ready)
            PetscCall((node->method == METHOD_LP ? lp_export : sos_export)(&task, stream, &written));
        task_clear(&task);
    }
    if (!written)
        error_set(error, outcome.status == NODE_TOO_LARGE ? ERROR_INPUT : ERROR_RUNTIME, "cannot export this node: %s",
                  outcome.status == NODE_STOPPED ? "it was interrupted" : outcome.note);
    PetscFunctionReturn(0);
}
