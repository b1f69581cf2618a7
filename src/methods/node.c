#include "methods/node.h"

#include "methods/certify.h"
#include "methods/group/phases.h"
#include "methods/group/ranks.h"
#include "methods/lp/lp.h"
#include "methods/rays/rays.h"
#include "methods/sos/sos.h"

static PetscErrorCode run_rays(const Group *group, Outcome *outcome)
{
    PetscFunctionBeginUser;
    PetscCall(phase_begin(PHASE_RAYS));
    if (ranks_is_first(group->comm))
        PetscCall(rays_search(group, outcome));
    PetscCall(phase_end(PHASE_RAYS));
    if (outcome->status == NODE_PROVED)
        PetscCall(submit_to_checker(outcome, group->system));
    PetscCall(share_outcome(outcome, group));
    PetscFunctionReturn(0);
}

static PetscErrorCode run_hierarchy(const Node *node, const Group *group, Outcome *outcome)
{
    Task task;

    PetscFunctionBeginUser;
    PetscCall(task_init(&task, node, group, NULL, outcome));
    if (task.ready && node->method != METHOD_LP)
        PetscCall(sos_solve(&task));
    else if (task.ready)
        PetscCall(node->uniform ? lp_solve_uniform(&task) : lp_solve_adaptive(&task));
    task_clear(&task);
    PetscFunctionReturn(0);
}

PetscErrorCode node_run(const Node *node, const Group *group, Outcome *outcome)
{
    PetscFunctionBeginUser;
    *outcome = outcome_of_nothing();
    if (node->method == METHOD_RAYS)
        PetscCall(run_rays(group, outcome));
    else
        PetscCall(run_hierarchy(node, group, outcome));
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
