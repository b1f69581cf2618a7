#include "methods/shaped/seek.h"

#include "conditions/frame.h"
#include "flow/algebra.h"
#include "methods/certify.h"
#include "methods/shaped/descent.h"
#include "methods/shaped/exact.h"
#include "methods/shaped/given.h"
#include "methods/shaped/interior.h"
#include "methods/shaped/second.h"
#include "methods/shaped/template.h"
#include "model/number.h"
#include "model/polynomial.h"
#include "proof/checker.h"
#include "proof/shaped/margin.h"

/* The level that a box gives is tiny, so identities of at most so many rows are solved for a better one. */
static const double ROWS_TO_WIDEN = 150;
static const LevelSearch WIDENING = {.first_step = 4, .tolerance = 1.3, .tries = 6, .may_rise = true};

/* Near x* the identity starts at the degree of the function's highest terms along the field's lowest. Beside a
 * wall it starts as for a linear field, since the function may be linear there. */
static slong least_degree_of_fall(const Stage *stage, slong degree)
{
    slong low = WORD_MAX;
    for (slong j = 0; j < stage->coordinates && stage->view.near; j++)
        if (stage->is_nonnegative[j])
            low = 1;
        else if (!fmpq_mpoly_is_zero(stage->rates + j, stage->ctx))
            low = FLINT_MIN(low, polynomial_low_degree(stage->rates + j, stage->ctx));
    return low == WORD_MAX ? 2 : degree - 1 + low;
}

static void require_fall(Inequalities *all, const Sketch *sketch, const Stage *stage, const Polynomials *terms,
                         slong degree)
{
    inequalities_add(all, stage, sketch->near ? DEMAND_DEFINITE : DEMAND_NOTHING);
    sketch_add_falls(all, terms);
    template_complete(all, NULL, least_degree_of_fall(stage, degree), 2L * sketch->depth);
}

static void require_positive(Inequalities *all, const Sketch *sketch, const Stage *space, const Polynomials *terms)
{
    Polynomials *forms = &inequalities_add(all, space, DEMAND_DEFINITE)->forms;
    for (slong j = 0; j < terms->count; j++)
        fmpq_mpoly_set(polynomials_append(forms, space->ctx), terms->items + j, space->ctx);
    template_complete(all, NULL, 2, sketch->near || !space->guard_count ? 0 : 2L * sketch->depth);
}

static PetscErrorCode find_lyapunov(Sketch *sketch, const Stage *space, slong degree, bool *found)
{
    const int modes = (int)sketch->system->mode_count;
    Stage *stages = sketch_open_modes(sketch);
    Polynomials terms = sketch_terms(sketch, space, degree);
    Inequalities all;

    PetscFunctionBeginUser;
    inequalities_init(&all, (int)terms.count);
    for (int mode = 0; mode < modes; mode++)
        require_fall(&all, sketch, stages + mode, &terms, degree);
    require_positive(&all, sketch, space, &terms);
    PetscCall(interior_solve(&all, sketch->group, sketch->outcome));
    *found = all.values;
    if (*found) {
        sketch_get_whole_shape(&sketch->function, &all, &terms);
        json_object_set_new(sketch->proof, "positive", exact_identity(&all, modes));
    }
    for (int mode = 0; mode < modes && *found; mode++) {
        sketch_put(sketch, mode, "falls", exact_identity(&all, mode));
        sketch->weak = sketch->weak || !inequality_can_meet(&all, mode, DEMAND_DEFINITE);
    }
    inequalities_clear(&all);
    polynomials_clear(&terms, space->ctx);
    sketch_close_modes(stages, sketch);
    if (*found && sketch->lambda && !shape_uses_lambda(&sketch->function)) {
        *found = false; /* the checker would set other stages */
        outcome_conclude(sketch->outcome, NODE_INFEASIBLE, "its V does not use lambda");
    }
    PetscFunctionReturn(0);
}

PetscErrorCode seek_global(Sketch *sketch, slong degree)
{
    Stage space;
    bool proved;

    PetscFunctionBeginUser;
    sketch_open_space(&space, sketch);
    PetscCall(given_prove_denominators(sketch, &proved));
    if (proved)
        PetscCall(find_lyapunov(sketch, &space, degree, &proved));
    stage_clear(&space);
    if (proved)
        PetscCall(second_finish(sketch));
    PetscFunctionReturn(0);
}

/* A level whose set lies within the box. */
static void set_level_in_box(json_t *lyapunov, const json_t *proof, const Stage *space, slong depth)
{
    Margin margin;
    fmpq_t level;
    Error error;
    margin_init(&margin, space);
    fmpq_init(level);
    margin_from_json(&margin, json_object_get(json_object_get(proof, "positive"), "margin"), &error);
    margin_floor(level, &margin, &(Box){depth});
    fmpq_mul_si(level, level, 63);
    fmpq_div_2exp(level, level, 6);
    if (!fmpq_is_zero(level))
        level_shorten(level, 1);
    json_object_set_new(lyapunov, "level", number_to_json(level));
    fmpq_clear(level);
    margin_clear(&margin);
}

static bool holds_in_box(const Sketch *sketch, const Stage *space, slong depth)
{
    json_t *certificate = sketch->outcome->certificate, *lyapunov = json_object_get(certificate, "lyapunov");
    Error error;
    json_object_set_new(sketch->proof, "box", json_integer(depth));
    if (lyapunov)
        set_level_in_box(lyapunov, sketch->proof, space, depth);
    return checker_accepts(certificate, sketch->system, &error);
}

/* Submits the outcome's certificate with the largest box in which it holds. */
static PetscErrorCode submit_in_box(Sketch *sketch, const Stage *space)
{
    slong fails = -1, holds = 8;

    PetscFunctionBeginUser;
    while (4 * holds <= BOX_MAX_DEPTH && !holds_in_box(sketch, space, holds)) {
        fails = holds;
        holds *= 4;
    }
    while (4 * holds <= BOX_MAX_DEPTH && holds - fails > 1) {
        const slong middle = (fails + holds) / 2;
        *(holds_in_box(sketch, space, middle) ? &holds : &fails) = middle;
    }
    holds_in_box(sketch, space, holds);
    PetscCall(submit_to_checker(sketch->outcome, sketch->system));
    PetscFunctionReturn(0);
}

static bool is_cheap_to_widen(const Sketch *sketch, const Stage *space, slong degree)
{
    slong field = 3;
    for (slong mode = 0; mode < sketch->system->mode_count; mode++)
        field = FLINT_MAX(field, sketch->system->modes[mode].high_degree);
    return template_rows(space->coordinates, space->variables - space->coordinates, degree - 1 + field) <=
           ROWS_TO_WIDEN;
}

/* Replaces a proof in a box by one with the level as a guard. */
static PetscErrorCode widen(Sketch *sketch)
{
    Outcome wider = outcome_of_nothing(), *outcome = sketch->outcome;
    fmpq_t start;

    PetscFunctionBeginUser;
    fmpq_init(start);
    level_at_unit(start, sketch);
    PetscCall(given_search_level(&wider, sketch->group, &sketch->function, start, 0, WIDENING));
    outcome->iterations += wider.iterations;
    if (level_is_higher(wider.certificate, outcome->certificate))
        json_object_update(outcome->certificate, wider.certificate);
    json_decref(wider.certificate);
    fmpq_clear(start);
    PetscFunctionReturn(0);
}

PetscErrorCode seek_local(Sketch *sketch, slong degree)
{
    Stage space;
    bool found;

    PetscFunctionBeginUser;
    sketch_open_space(&space, sketch);
    PetscCall(find_lyapunov(sketch, &space, degree, &found));
    if (found) {
        fmpq_one(sketch->level);
        PetscCall(sketch_claim_stable(sketch));
        PetscCall(submit_in_box(sketch, &space));
    }
    if (sketch->outcome->certificate && is_cheap_to_widen(sketch, &space, degree))
        PetscCall(widen(sketch));
    stage_clear(&space);
    PetscFunctionReturn(0);
}

static json_t *make_witness(const Sketch *sketch, slong mode, json_t *curve)
{
    json_t *witness = json_pack("{ss}", "kind", "function"), *direction = json_array(), *weights = json_array();
    fmpq_t entry;
    Error error;
    fmpq_init(entry);
    for (slong i = 0; i < sketch->system->n; i++) {
        number_from_json(entry, json_array_get(json_array_get(curve, 0), i), &error);
        json_array_append_new(direction, json_real(clamp_finite(fmpq_get_d(entry))));
    }
    fmpq_clear(entry);
    for (slong k = 0; k < sketch->system->mode_count; k++)
        json_array_append_new(weights, json_string(k == mode ? "1" : "0"));
    json_object_update_new(witness, shape_to_json(&sketch->function));
    json_object_update_new(witness, json_pack("{so so}", "curve", curve, "direction", direction));
    if (sketch->group->every_mode)
        json_object_set_new(witness, "every_mode", json_true());
    else if (sketch->system->mode_count > 1)
        json_object_set(witness, "weights", weights);
    json_decref(weights);
    return witness;
}

/* Any function that falls near x* settles the matter: unless it is negative somewhere, x* is stable in that mode. */
PetscErrorCode seek_instability(Sketch *sketch, slong degree, slong mode)
{
    const int count = sketch->group->every_mode ? (int)sketch->system->mode_count : 1;
    Stage *stages = sketch_open_modes(sketch), *stage = stages + mode;
    Inequalities all;
    json_t *curve = NULL;

    PetscFunctionBeginUser;
    Polynomials terms = sketch_terms(sketch, stage, degree);
    inequalities_init(&all, (int)terms.count);
    for (int k = 0; k < count; k++)
        require_fall(&all, sketch, stage + k, &terms, degree);
    PetscCall(interior_solve(&all, sketch->group, sketch->outcome));
    if (all.values) {
        sketch_get_whole_shape(&sketch->function, &all, &terms);
        for (int k = 0; k < count; k++)
            sketch_put(sketch, k, "falls", exact_identity(&all, k));
        curve = descent_find(&sketch->function, stage);
        outcome_conclude(sketch->outcome, NODE_INFEASIBLE, "the function that falls is not found to be negative");
    }
    if (curve) {
        sketch->outcome->certificate = json_pack("{ss so sO}", "verdict", "unstable", "witness",
                                                 make_witness(sketch, mode, curve), "proof", sketch->proof);
        PetscCall(submit_in_box(sketch, stage));
    }
    inequalities_clear(&all);
    polynomials_clear(&terms, stage->ctx);
    sketch_close_modes(stages, sketch);
    PetscFunctionReturn(0);
}
