#include "methods/candidate.h"

#include <flint/fmpq_vec.h>

#include "methods/candidate/forms.h"
#include "methods/candidate/scan.h"
#include "methods/certify.h"
#include "methods/shaped/given.h"
#include "methods/shaped/second.h"
#include "methods/shaped/shaped.h"
#include "model/json.h"
#include "model/number.h"
#include "model/polynomial.h"
#include "proof/core.h"
#include "proof/counterexample.h"
#include "proof/shaped/shaped.h"

enum { MOST_DEPTH = 2 };
static const LevelSearch LEVELS = {
    .first_step = 1.5, .tolerance = 1.03, .tries = 12, .may_rise = true, .may_be_weak = true};

/* A polynomial before the shaped proofs. */
typedef struct {
    const Function *candidate;
    const Group *group;
    double seconds;
    Judgement *judgement;
} Hearing;

static void replace(json_t **place, json_t *json)
{
    json_decref(*place);
    *place = json;
}

void judgement_clear(Judgement *judgement)
{
    replace(&judgement->certificate, NULL);
    replace(&judgement->counterexample, NULL);
    replace(&judgement->weak, NULL);
}

static bool is_firm(const json_t *counterexample)
{
    return counterexample && !counterexample_only_touches(counterexample);
}

static bool is_global(const Judgement *judgement)
{
    return json_has_text(judgement->certificate, "scope", "global");
}

static bool can_try(const Hearing *hearing, slong least_in_field, int depth)
{
    const System *system = hearing->group->system;
    slong field = least_in_field;
    for (slong mode = 0; mode < system->mode_count; mode++)
        field = FLINT_MAX(field, system->modes[mode].high_degree);
    const Estimate estimate =
        shaped_estimate_identity(system, hearing->candidate->degree - 1 + field + 2L * depth, false, false);
    return !group_must_stop(hearing->group) &&
           judgement_affords(hearing->judgement, estimate, hearing->group, hearing->seconds);
}

static void start_sketch(Sketch *sketch, const Hearing *hearing, Outcome *outcome, int depth)
{
    *outcome = outcome_of_nothing();
    sketch_init(sketch, hearing->group, outcome, depth, false, false);
    shape_set_states(&sketch->function, hearing->candidate->h);
}

static PetscErrorCode prove_everywhere(const Hearing *hearing, int depth)
{
    Judgement *judgement = hearing->judgement;
    Outcome outcome;
    Sketch sketch;
    Error error;
    bool proved;

    PetscFunctionBeginUser;
    start_sketch(&sketch, hearing, &outcome, depth);
    PetscCall(given_prove_all(&sketch, true, &proved));
    if (proved && sketch.weak && shaped_check_weak(sketch.proof, &sketch.function, &error))
        replace(&judgement->weak, json_deep_copy(sketch.proof));
    if (proved)
        PetscCall(second_finish(&sketch));
    if (outcome.certificate)
        replace(&judgement->certificate, outcome.certificate);
    sketch_clear(&sketch);
    PetscFunctionReturn(0);
}

/* A level has to stay below V at any state that tells against it. */
static PetscErrorCode prove_up_to_level(const Hearing *hearing, const json_t *against, int depth)
{
    Judgement *judgement = hearing->judgement;
    Outcome outcome;
    Sketch sketch;
    Error error;
    fmpq_t start;

    PetscFunctionBeginUser;
    start_sketch(&sketch, hearing, &outcome, depth);
    fmpq_init(start);
    if (!is_firm(against) || !number_from_json(start, json_object_get(against, "value"), &error))
        level_at_unit(start, &sketch);
    if (fmpq_sgn(start) > 0)
        PetscCall(given_search_level(&outcome, hearing->group, &sketch.function, start, depth, LEVELS));
    if (!judgement->certificate || level_is_higher(outcome.certificate, judgement->certificate))
        replace(&judgement->certificate, json_incref(outcome.certificate));
    json_decref(outcome.certificate);
    fmpq_clear(start);
    sketch_clear(&sketch);
    PetscFunctionReturn(0);
}

static json_t *scan(const Hearing *hearing)
{
    Outcome outcome;
    Sketch sketch;
    start_sketch(&sketch, hearing, &outcome, 0);
    json_t *against = candidate_scan(hearing->candidate, &sketch);
    sketch_clear(&sketch);
    return against;
}

/* Where both V and the field are homogeneous, what holds near the origin holds everywhere. */
static PetscErrorCode judge_polynomial(const Hearing *hearing, bool homogeneous)
{
    Judgement *judgement = hearing->judgement;
    json_t *against = homogeneous ? NULL : scan(hearing);
    const int deepest = hearing->group->system->m > 0 ? MOST_DEPTH : 0;

    PetscFunctionBeginUser;
    for (int depth = 0; depth <= deepest && !is_firm(against) && !is_global(judgement) && !judgement->weak; depth++)
        if (can_try(hearing, 1, depth))
            PetscCall(prove_everywhere(hearing, depth));
    for (int depth = 0; depth <= 1 && !homogeneous && !is_global(judgement); depth++)
        if ((depth == 0 || !judgement->certificate) && can_try(hearing, 3, depth))
            PetscCall(prove_up_to_level(hearing, against, depth));
    if (!judgement->counterexample)
        judgement->counterexample = json_incref(against);
    json_decref(against);
    PetscFunctionReturn(0);
}

static bool is_form(const Function *candidate, const System *system)
{
    return polynomial_low_degree(candidate->h, system->ctx) == candidate->degree;
}

/* A drift has no stage, but its core has the same paths. */
static PetscErrorCode judge_on_core(const Function *candidate, const Group *group, double seconds, Judgement *judgement)
{
    Core *core = is_form(candidate, group->system) ? core_create(group->system) : NULL;
    Outcome outcome = outcome_of_nothing();
    Group on_core = *group;
    Error error;

    PetscFunctionBeginUser;
    on_core.system = core ? core->cone : NULL;
    if (core)
        PetscCall(candidate_judge_form(candidate, &on_core, seconds, judgement));
    if (judgement->certificate && core_carry(judgement->certificate, core, &error)) {
        outcome.certificate = json_incref(judgement->certificate);
        PetscCall(submit_to_checker(&outcome, group->system));
    }
    replace(&judgement->certificate, outcome.certificate);
    fmpq *point = _fmpq_vec_init(group->system->n);
    if (numbers_from_json(point, group->system->n, json_object_get(judgement->counterexample, "point"), &error))
        replace(&judgement->counterexample, counterexample_in_state(point, candidate, group->system));
    else if (!judgement->certificate)
        replace(&judgement->counterexample, scan(&(Hearing){candidate, group, seconds, judgement}));
    _fmpq_vec_clear(point, group->system->n);
    core_destroy(core);
    PetscFunctionReturn(0);
}

PetscErrorCode candidate_judge(const Function *candidate, const Group *group, double seconds, Judgement *judgement)
{
    const System *system = group->system;
    const bool form = system->kind == SYSTEM_CONIC && is_form(candidate, system);

    PetscFunctionBeginUser;
    if (system->kind == SYSTEM_DRIFT)
        PetscCall(judge_on_core(candidate, group, seconds, judgement));
    if (form)
        PetscCall(candidate_judge_form(candidate, group, seconds, judgement));
    if (candidate->r == 0 && stage_applies(system) && !is_global(judgement) && !is_firm(judgement->counterexample))
        PetscCall(
            judge_polynomial(&(Hearing){candidate, group, seconds, judgement}, form && system_is_homogeneous(system)));
    if (judgement->certificate) {
        replace(&judgement->counterexample, NULL);
        replace(&judgement->weak, NULL);
    }
    PetscFunctionReturn(0);
}
