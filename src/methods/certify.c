#include "methods/certify.h"

#include "methods/attraction.h"
#include "methods/spectrum.h"
#include "model/number.h"
#include "parallel/phases.h"
#include "proof/checker.h"

static json_t *make_proof(const Task *task, json_t *entries)
{
    json_t *proof = json_pack("{ss}", "conditions", task->conditions.claim.lifted ? "lifted" : "faces");
    frame_to_json(proof, &task->frame, task->system);
    if (task->node->method != METHOD_LP)
        json_object_set_new(proof, "depth", json_integer(task->node->depth));
    json_object_set_new(proof, task->node->method == METHOD_LP ? "trees" : "identities", entries);
    return proof;
}

static json_t *make_instability_certificate(const Task *task, const Function *function, json_t *proof)
{
    const System *system = task->group->system;
    json_t *witness = json_pack("{ss}", "kind", "function"), *direction = json_array();
    for (slong i = 0; i < system->n; i++)
        json_array_append_new(direction, json_real(fmpq_get_d(task->anchor + i)));
    json_object_update_new(witness, function_to_json(function, task->system));
    json_object_set_new(witness, "point", numbers_to_json(task->anchor, system->n));
    json_object_set_new(witness, "direction", direction);
    if (task->group->every_mode)
        json_object_set_new(proof, "kind", json_string("robust"));
    else if (system->mode_count > 1)
        json_object_set_new(witness, "weights", numbers_to_json(task->weights, system->mode_count));
    return json_pack("{ss so so}", "verdict", "unstable", "witness", witness, "proof", proof);
}

/* Adds the region of attraction, or withdraws the certificate. */
static PetscErrorCode add_region(Task *task, const Function *function)
{
    PetscFunctionBeginUser;
    PetscCall(phase_begin(PHASE_TREES));
    const bool found = attraction_prove(task->outcome->certificate, function, task->group);
    PetscCall(phase_end(PHASE_TREES));
    if (found)
        PetscFunctionReturn(0);
    json_decref(task->outcome->certificate);
    task->outcome->certificate = NULL;
    if (group_must_stop(task->group))
        task_conclude(task, NODE_STOPPED, "%s", "");
    else
        task_conclude(task, NODE_TOO_LARGE, "V holds for the lowest-degree part, but its level needs too many cells");
    PetscFunctionReturn(0);
}

static PetscErrorCode make_stability_certificate(Task *task, const Function *function, json_t *proof)
{
    json_t *lyapunov = function_to_json(function, task->system), *spectrum;

    PetscFunctionBeginUser;
    task->outcome->certificate =
        json_pack("{ss ss so so}", "verdict", "stable", "scope", "global", "lyapunov", lyapunov, "proof", proof);
    if (function->r == 0 && function->degree == 2) {
        PetscCall(spectrum_describe(&spectrum, function, task->system));
        json_object_set_new(lyapunov, "spectrum", spectrum);
    }
    if (!system_is_homogeneous(task->system))
        PetscCall(add_region(task, function));
    PetscFunctionReturn(0);
}

PetscErrorCode submit_to_checker(Outcome *outcome, const System *system)
{
    Error error;

    PetscFunctionBeginUser;
    PetscCall(phase_begin(PHASE_CHECKING));
    if (checker_accepts(outcome->certificate, system, &error)) {
        outcome->status = NODE_PROVED;
        outcome->note[0] = '\0';
    } else {
        outcome->status = error.kind == ERROR_INPUT ? NODE_TOO_LARGE : NODE_FAILED;
        snprintf(outcome->note, sizeof outcome->note, "the checker refused it: %.170s", error.message);
        json_decref(outcome->certificate);
        outcome->certificate = NULL;
    }
    PetscCall(phase_end(PHASE_CHECKING));
    PetscFunctionReturn(0);
}

PetscErrorCode share_outcome(Outcome *outcome, const Group *group)
{
    json_t *own = outcome->certificate;

    PetscFunctionBeginUser;
    PetscCall(group_meet(group));
    PetscCallMPI(MPI_Bcast(outcome, sizeof *outcome, MPI_BYTE, 0, group->comm));
    outcome->certificate = own;
    PetscFunctionReturn(0);
}

PetscErrorCode certify(Task *task, const Function *function, json_t *own)
{
    json_t *entries;

    PetscFunctionBeginUser;
    PetscCall(task_gather(task, own, &entries));
    if (entries && task->anchor)
        task->outcome->certificate = make_instability_certificate(task, function, make_proof(task, entries));
    else if (entries)
        PetscCall(make_stability_certificate(task, function, make_proof(task, entries)));
    if (task->outcome->certificate)
        PetscCall(submit_to_checker(task->outcome, task->group->system));
    PetscCall(share_outcome(task->outcome, task->group));
    PetscFunctionReturn(0);
}
