#include "methods/methods.h"

#include "methods/certify.h"
#include "methods/hierarchies.h"
#include "methods/lp/lp.h"
#include "methods/sos/sos.h"
#include "parallel/ranks.h"

static const MethodRow *const rows[METHOD_COUNT] = {
    [METHOD_RAYS] = &rays_row,
    [METHOD_LP] = &lp_row,
    [METHOD_SOS] = &sos_row,
    [METHOD_LIFTED] = &lifted_row,
};

const MethodRow *method_row(Method method)
{
    return rows[method];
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

PetscErrorCode node_run(const Node *node, const Group *group, Outcome *outcome)
{
    const MethodRow *row = rows[node->method];

    PetscFunctionBeginUser;
    *outcome = outcome_of_nothing();
    PetscCall((row->alone ? run_on_first_rank : row->run)(node, group, outcome));
    PetscFunctionReturn(0);
}

PetscErrorCode node_export(const Node *node, const Group *group, FILE *stream, Error *error)
{
    Outcome outcome = outcome_of_nothing();
    Task task;
    bool written = false;

    PetscFunctionBeginUser;
    PetscCall(task_init(&task, node, group, NULL, &outcome));
    if (task.ready)
        PetscCall(node->method == METHOD_LP ? lp_export(&task, stream, &written) : sos_export(&task, stream, &written));
    task_clear(&task);
    if (!written)
        error_set(error, outcome.status == NODE_TOO_LARGE ? ERROR_INPUT : ERROR_RUNTIME, "cannot export this node: %s",
                  outcome.status == NODE_STOPPED ? "it was interrupted" : outcome.note);
    PetscFunctionReturn(0);
}
