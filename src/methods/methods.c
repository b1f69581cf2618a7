#include "methods/methods.h"

#include "methods/certify.h"
#include "methods/lp/lp.h"
#include "methods/rays/rays.h"
#include "methods/sos/sos.h"
#include "model/polynomial.h"
#include "parallel/phases.h"
#include "parallel/ranks.h"
#include "proof/result.h"

static System *lowest_degree_part(const System *system)
{
    const fmpq one = {1, 1};
    System *part = system_blend(system, &one);
    for (slong i = 0; i < system->n; i++)
        polynomial_part(part->modes->f + i, system->modes->f + i, system->modes->low_degree, system->ctx);
    mode_find_degrees(part->modes, part->ctx);
    return part;
}

/* Nothing decreases strictly at an equilibrium, so one of the lowest-degree part rules out every other node. */
static PetscErrorCode look_for_marginal_part(const Group *group, Outcome *outcome)
{
    System *part = lowest_degree_part(group->system);
    Group of_part = *group;
    Outcome found = outcome_of_nothing();
    Verdict verdict;

    PetscFunctionBeginUser;
    of_part.system = part;
    PetscCall(rays_search(&of_part, &found));
    if (verdict_parse(&verdict, json_string_value(json_object_get(found.certificate, "verdict"))) &&
        verdict == VERDICT_NOT_ATTRACTIVE) {
        outcome->status = NODE_RULED_OUT;
        snprintf(outcome->note, sizeof outcome->note, "the lowest-degree part has a ray of equilibria");
    }
    json_decref(found.certificate);
    system_destroy(part);
    PetscFunctionReturn(0);
}

static PetscErrorCode search_rays(const Group *group, Outcome *outcome)
{
    PetscFunctionBeginUser;
    PetscCall(phase_begin(PHASE_RAYS));
    PetscCall(rays_search(group, outcome));
    if (outcome->status == NODE_INFEASIBLE && group->system->mode_count == 1 && !system_is_homogeneous(group->system))
        PetscCall(look_for_marginal_part(group, outcome));
    PetscCall(phase_end(PHASE_RAYS));
    PetscFunctionReturn(0);
}

static PetscErrorCode run_rays(const Group *group, Outcome *outcome)
{
    PetscFunctionBeginUser;
    if (ranks_is_first(group->comm))
        PetscCall(search_rays(group, outcome));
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
