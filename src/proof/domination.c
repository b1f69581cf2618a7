#include "proof/domination.h"

#include "conditions/lifted.h"
#include "model/number.h"
#include "proof/bounds.h"
#include "proof/squares.h"

/* Divides by the sum of the sizes of p's coefficients, which bounds p where max|y| = 1. */
static void divide_by_bound(fmpq_t value, const fmpq_mpoly_t p, const fmpq_mpoly_ctx_t ctx)
{
    fmpq_t sum, coefficient;
    fmpq_init(sum);
    fmpq_init(coefficient);
    for (slong t = 0; t < fmpq_mpoly_length(p, ctx); t++) {
        fmpq_mpoly_get_term_coeff_fmpq(coefficient, p, t, ctx);
        fmpq_abs(coefficient, coefficient);
        fmpq_add(sum, sum, coefficient);
    }
    fmpq_div(value, value, sum);
    fmpq_clear(sum);
    fmpq_clear(coefficient);
}

/* V = M h / (M |x|^(2r)), and M h is at least its margin term. */
static bool find_floor(fmpq_t floor, const Evidence *evidence, const Function *function, Error *error)
{
    if (!number_from_json(floor, json_object_get(json_array_get(evidence->identities, 0), "margin"), error))
        return false;
    Condition condition;
    conditions_get(&condition, &evidence->conditions, 0);
    fmpq_mpoly_t p;
    fmpq_mpoly_init(p, condition.ctx);
    condition_multiplier(p, &condition, evidence->depth);
    divide_by_bound(floor, p, condition.ctx);
    condition_dot(p, &condition, condition.x, condition.x);
    for (slong i = 0; i < function->r; i++)
        divide_by_bound(floor, p, condition.ctx);
    fmpq_mpoly_clear(p, condition.ctx);
    condition_clear(&condition);
    return true;
}

/* Takes `excess` factors that are states out of the monomial, if it has them. */
static bool remove_states(ulong *exponents, slong excess, slong states)
{
    for (slong i = 0; i < states && excess > 0; i++) {
        const slong taken = FLINT_MIN(excess, (slong)exponents[i]);
        exponents[i] -= taken;
        excess -= taken;
    }
    return excess == 0;
}

static bool subtract_residual(fmpq_poly_struct *slack, const fmpq_mpoly_t residual, const Condition *condition,
                              slong degree)
{
    ulong *exponents = flint_malloc(condition->variables * sizeof *exponents);
    fmpq_t size, share, sum;
    fmpq_init(size);
    fmpq_init(share);
    fmpq_init(sum);
    bool bounded = true;
    for (slong t = 0; t < fmpq_mpoly_length(residual, condition->ctx) && bounded; t++) {
        slong excess = -degree;
        fmpq_mpoly_get_term_exp_ui(exponents, residual, t, condition->ctx);
        fmpq_mpoly_get_term_coeff_fmpq(size, residual, t, condition->ctx);
        fmpq_abs(size, size);
        for (slong i = 0; i < condition->variables; i++)
            excess += (slong)exponents[i];
        bounded = excess > 0 && remove_states(exponents, excess, condition->states);
        for (slong i = 0; i < condition->variables && bounded; i++)
            if (exponents[i] > 0) {
                fmpq_set_si(share, (slong)exponents[i], degree);
                fmpq_poly_get_coeff_fmpq(sum, slack + i, excess);
                fmpq_submul(sum, size, share);
                fmpq_poly_set_coeff_fmpq(slack + i, excess, sum);
            }
    }
    fmpq_clear(size);
    fmpq_clear(share);
    fmpq_clear(sum);
    flint_free(exponents);
    return bounded;
}

static bool find_slack(fmpq_poly_struct *slack, const Evidence *evidence, const ConditionList *whole, slong mode,
                       const Function *function, Error *error)
{
    const json_t *identity = json_array_get(evidence->identities, 1 + mode);
    Condition condition;
    conditions_get(&condition, whole, mode);
    fmpq_mpoly_t residual;
    fmpq_t margin;
    fmpq_mpoly_init(residual, condition.ctx);
    fmpq_init(margin);
    bool valid = number_from_json(margin, json_object_get(identity, "margin"), error) &&
                 squares_residual(residual, identity, &condition, function, evidence->depth, error);
    for (slong i = 0; i < condition.variables; i++)
        fmpq_poly_set_fmpq(slack + i, margin);
    const slong degree = squares_degree(&condition, function->r, function->degree, evidence->depth);
    if (valid && !subtract_residual(slack, residual, &condition, degree))
        valid = error_set(error, ERROR_REJECTED, "the higher terms are not small beside the margin");
    fmpq_clear(margin);
    fmpq_mpoly_clear(residual, condition.ctx);
    condition_clear(&condition);
    return valid;
}

static bool applies(const Evidence *evidence, Error *error)
{
    const System *system = evidence->conditions.system;
    for (slong k = 0; k < system->mode_count; k++) {
        if (!evidence->conditions.claim.lifted || system->modes[k].low_degree != 1)
            return error_set(error, ERROR_REJECTED, "a radius needs a lifted proof for a linear part");
        /* Only on the orthant does a monomial in x stay one in y. */
        if (!system->orthant && !bounds_allow_form(system->n, NULL, system->modes[k].high_degree, error))
            return false;
    }
    return true;
}

bool domination_init(Domination *domination, const Evidence *evidence, const Function *function, Error *error)
{
    const System *system = evidence->conditions.system;
    ConditionList whole;
    if (!applies(evidence, error) ||
        !conditions_init(&whole, system, &evidence->frame, (Claim){.lifted = true, .whole_field = true}, 0, error))
        return false;
    const slong variables = system->n + facet_count(system), count = system->mode_count * variables;
    *domination = (Domination){.count = count,
                               .slack = flint_malloc(count * sizeof(fmpq_poly_struct)),
                               .growth = function->degree - 2 * function->r};
    fmpq_init(domination->floor);
    for (slong i = 0; i < count; i++)
        fmpq_poly_init(domination->slack + i);
    bool valid = find_floor(domination->floor, evidence, function, error);
    for (slong k = 0; k < system->mode_count && valid; k++)
        valid = find_slack(domination->slack + k * variables, evidence, &whole, k, function, error);
    conditions_clear(&whole);
    if (!valid)
        domination_clear(domination);
    return valid;
}

void domination_clear(Domination *domination)
{
    for (slong k = 0; k < domination->count; k++)
        fmpq_poly_clear(domination->slack + k);
    flint_free(domination->slack);
    fmpq_clear(domination->floor);
}

void domination_level(fmpq_t level, const Domination *domination, const fmpq_t radius)
{
    bool wins = fmpq_sgn(radius) > 0;
    for (slong k = 0; k < domination->count && wins; k++) {
        fmpq_poly_evaluate_fmpq(level, domination->slack + k, radius);
        wins = fmpq_sgn(level) > 0;
    }
    fmpq_pow_si(level, radius, domination->growth);
    fmpq_mul(level, level, domination->floor);
    if (!wins)
        fmpq_zero(level);
}
