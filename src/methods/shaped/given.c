#include "methods/shaped/given.h"

#include <flint/fmpq_vec.h>

#include "flow/algebra.h"
#include "methods/certify.h"
#include "methods/shaped/exact.h"
#include "methods/shaped/interior.h"
#include "methods/shaped/second.h"
#include "methods/shaped/template.h"
#include "methods/sparse.h"
#include "proof/verdict.h"

enum { LEVEL_DIGITS = 3 };
static const double LONGEST_STEP = 1e3;

/* Sets `identity` to NULL if there is none. A margin that is not definite makes the sketch weak. */
static PetscErrorCode prove_sign(json_t **identity, Sketch *sketch, const Stage *stage, const fmpq_mpoly_t form,
                                 Demand demand, slong least_degree)
{
    Inequalities all;

    PetscFunctionBeginUser;
    inequalities_init(&all, 0);
    inequalities_add(&all, stage, demand);
    template_complete(&all, form, least_degree, stage->guard_count ? 2L * sketch->depth : 0);
    PetscCall(interior_solve(&all, sketch->group, sketch->outcome));
    *identity = all.values ? exact_identity(&all, 0) : NULL;
    sketch->weak = sketch->weak || (demand == DEMAND_NOTHING && !inequality_can_meet(&all, 0, DEMAND_DEFINITE));
    inequalities_clear(&all);
    PetscFunctionReturn(0);
}

static PetscErrorCode prove_positive(Sketch *sketch, bool *proved)
{
    Stage space;
    fmpq_mpoly_t value;
    json_t *identity;

    PetscFunctionBeginUser;
    sketch_open_space(&space, sketch);
    fmpq_mpoly_init(value, space.ctx);
    stage_value(value, &space, &sketch->function);
    PetscCall(prove_sign(&identity, sketch, &space, value, DEMAND_DEFINITE, 2));
    *proved = json_object_set_new(sketch->proof, "positive", identity) == 0;
    fmpq_mpoly_clear(value, space.ctx);
    stage_clear(&space);
    PetscFunctionReturn(0);
}

PetscErrorCode given_prove_denominators(Sketch *sketch, bool *proved)
{
    Stage stage;
    json_t *identity;

    PetscFunctionBeginUser;
    *proved = true;
    for (slong mode = 0; mode < sketch->system->mode_count && *proved; mode++) {
        if (!sketch->system->modes[mode].q)
            continue;
        sketch_open_mode(&stage, sketch, mode, true);
        PetscCall(
            prove_sign(&identity, sketch, &stage, stage.denominator, DEMAND_CONSTANT, sketch_least_degree(sketch) - 2));
        stage_clear(&stage);
        sketch_put(sketch, mode, "denominator", identity);
        *proved = identity;
    }
    if (!*proved && sketch->outcome->status == NODE_INFEASIBLE)
        outcome_conclude(sketch->outcome, NODE_INFEASIBLE, "the denominator is not shown to keep its sign");
    PetscFunctionReturn(0);
}

static PetscErrorCode prove_falling(Sketch *sketch, bool may_be_weak, bool *proved)
{
    Stage stage;
    fmpq_mpoly_t fall;
    json_t *identity;

    PetscFunctionBeginUser;
    *proved = true;
    for (slong mode = 0; mode < sketch->system->mode_count && *proved; mode++) {
        sketch_open_mode(&stage, sketch, mode, false);
        fmpq_mpoly_init(fall, stage.ctx);
        stage_fall(fall, &stage, &sketch->function);
        PetscCall(prove_sign(&identity, sketch, &stage, fall, may_be_weak ? DEMAND_NOTHING : DEMAND_DEFINITE,
                             sketch_least_degree(sketch)));
        fmpq_mpoly_clear(fall, stage.ctx);
        stage_clear(&stage);
        sketch_put(sketch, mode, "falls", identity);
        *proved = identity;
    }
    PetscFunctionReturn(0);
}

PetscErrorCode given_prove_all(Sketch *sketch, bool may_be_weak, bool *proved)
{
    PetscFunctionBeginUser;
    PetscCall(prove_positive(sketch, proved));
    if (*proved)
        PetscCall(given_prove_denominators(sketch, proved));
    if (*proved)
        PetscCall(prove_falling(sketch, may_be_weak, proved));
    PetscFunctionReturn(0);
}

void level_at_unit(fmpq_t level, const Sketch *sketch)
{
    Stage space;
    fmpq_mpoly_t value;
    sketch_open_space(&space, sketch);
    fmpq_mpoly_init(value, space.ctx);
    stage_value(value, &space, &sketch->function);
    exact_set(level, 1, shift_to_unit_size(value, space.ctx) - 2);
    fmpq_mpoly_clear(value, space.ctx);
    stage_clear(&space);
}

bool level_is_higher(const json_t *first, const json_t *second)
{
    fmpq *levels = _fmpq_vec_init(2);
    bool local[2];
    Error error;
    const bool higher = scope_from_json(local, levels, first, &error) &&
                        scope_from_json(local + 1, levels + 1, second, &error) && local[0] && local[1] &&
                        fmpq_cmp(levels, levels + 1) > 0;
    _fmpq_vec_clear(levels, 2);
    return higher;
}

void level_shorten(fmpq_t level, int digits)
{
    fmpq_t unit;
    fmpq_init(unit);
    fmpq_set_si(unit, 10, 1);
    const slong whole = exact_exponent(level);
    const double size = log10(2) * (double)whole + log10(exact_round(level, -whole));
    fmpq_pow_si(unit, unit, (slong)floor(size) + 1 - digits);
    fmpq_div(level, level, unit);
    exact_truncate(level, 0);
    fmpq_mul(level, level, unit);
    fmpq_clear(unit);
}

/* Sets `hopeless` when no other level would serve either. */
static PetscErrorCode try_level(Sketch *sketch, const fmpq_t start, double ratio, bool may_be_weak, bool *hopeless)
{
    fmpq_t level;
    bool proved;

    PetscFunctionBeginUser;
    fmpq_init(level);
    exact_set(level, ratio, 0);
    fmpq_mul(level, level, start);
    level_shorten(level, LEVEL_DIGITS);
    sketch_set_level(sketch, level);
    fmpq_clear(level);
    PetscCall(given_prove_all(sketch, may_be_weak, &proved));
    *hopeless = !json_object_get(sketch->proof, "positive");
    if (proved)
        PetscCall(second_finish(sketch));
    PetscFunctionReturn(0);
}

PetscErrorCode given_search_level(Outcome *outcome, const Group *group, const Shape *function, const fmpq_t start,
                                  int depth, LevelSearch search)
{
    double proved = 0, failed = INFINITY, ratio = 1, step = search.first_step, margin = NAN;
    json_t *best = NULL;
    bool done = false;
    Sketch sketch;

    PetscFunctionBeginUser;
    sketch_init(&sketch, group, outcome, depth, false, shape_uses_lambda(function));
    fmpq_mpoly_set(sketch.function.p, function->p, function->ctx);
    for (int tries = 0; tries < search.tries && !done; tries++) {
        PetscCall(try_level(&sketch, start, ratio, search.may_be_weak, &done));
        *(outcome->certificate ? &proved : &failed) = ratio;
        if (outcome->certificate) {
            json_decref(best);
            best = outcome->certificate;
            margin = outcome->margin;
            outcome->certificate = NULL;
        }
        done =
            done || group_must_stop(group) || (isinf(failed) ? !search.may_rise : failed < search.tolerance * proved);
        ratio = isinf(failed) ? proved * step : proved == 0 ? failed / step : sqrt(proved * failed);
        step = fmin(step * step, LONGEST_STEP);
    }
    sketch_clear(&sketch);
    if (best) {
        outcome_conclude(outcome, NODE_PROVED, "%s", "");
        outcome->certificate = best;
        outcome->margin = margin;
    }
    PetscFunctionReturn(0);
}

PetscErrorCode shaped_prove_region(Outcome *outcome, const Group *group, const Shape *function, const fmpq_t level,
                                   int depth)
{
    return given_search_level(outcome, group, function, level, depth,
                              (LevelSearch){.first_step = 1.03, .tolerance = 1.035, .tries = 8});
}
