#include "conditions/condition.h"

#include "model/polynomial.h"

void condition_init(Condition *condition, const System *system, const fmpq_mat_t generators, slong variables)
{
    *condition = (Condition){.system = system,
                             .variables = variables,
                             .states = fmpq_mat_ncols(generators),
                             .finite = variables,
                             .weights = flint_malloc(variables * sizeof(slong))};
    fmpq_mpoly_ctx_init(condition->ctx, variables, ORD_DEGLEX);
    for (slong i = 0; i < variables; i++)
        condition->weights[i] = 1;
    condition->x = condition_linear_forms(condition, generators, 0);
}

void condition_clear(Condition *condition)
{
    polynomials_destroy(condition->x, condition->system->n, condition->ctx);
    if (condition->v)
        polynomials_destroy(condition->v, condition->system->n, condition->ctx);
    if (condition->guards)
        polynomials_destroy(condition->guards, condition->guard_count, condition->ctx);
    if (condition->equalities)
        polynomials_destroy(condition->equalities, condition->equality_count, condition->ctx);
    flint_free(condition->weights);
    fmpq_mpoly_ctx_clear(condition->ctx);
}

slong condition_degree(const Condition *condition, slong r, slong degree)
{
    return condition->v ? degree - 1 + condition->field_degree + (r > 0 ? 2 : 0) : degree;
}

slong condition_degree_of(const Condition *condition, const fmpq_mpoly_t p)
{
    const slong length = fmpq_mpoly_length(p, condition->ctx);
    if (length == 0)
        return 0;
    ulong *exponents = flint_malloc(condition->variables * sizeof *exponents);
    slong lowest = WORD_MAX;
    for (slong t = 0; t < length; t++) {
        slong degree = 0;
        fmpq_mpoly_get_term_exp_ui(exponents, p, t, condition->ctx);
        for (slong i = 0; i < condition->variables; i++)
            degree += (slong)exponents[i] * condition->weights[i];
        lowest = FLINT_MIN(lowest, degree);
    }
    flint_free(exponents);
    return lowest;
}

/* The product of the x_i(y) to the given exponents. */
static void substitute_monomial(fmpq_mpoly_t product, const Condition *condition, const ulong *exponents)
{
    fmpq_mpoly_one(product, condition->ctx);
    for (slong i = 0; i < condition->system->n; i++)
        for (ulong e = 0; e < exponents[i]; e++)
            fmpq_mpoly_mul(product, product, condition->x + i, condition->ctx);
}

void condition_substitute(fmpq_mpoly_t result, const Condition *condition, const fmpq_mpoly_t p)
{
    const System *system = condition->system;
    ulong *exponents = flint_malloc(system->n * sizeof *exponents);
    fmpq_mpoly_t term;
    fmpq_t coefficient;
    fmpq_mpoly_init(term, condition->ctx);
    fmpq_init(coefficient);
    fmpq_mpoly_zero(result, condition->ctx);
    for (slong t = 0; t < fmpq_mpoly_length(p, system->ctx); t++) {
        fmpq_mpoly_get_term_exp_ui(exponents, p, t, system->ctx);
        fmpq_mpoly_get_term_coeff_fmpq(coefficient, p, t, system->ctx);
        substitute_monomial(term, condition, exponents);
        fmpq_mpoly_scalar_mul_fmpq(term, term, coefficient, condition->ctx);
        fmpq_mpoly_add(result, result, term, condition->ctx);
    }
    fmpq_clear(coefficient);
    fmpq_mpoly_clear(term, condition->ctx);
    flint_free(exponents);
}

void condition_dot(fmpq_mpoly_t result, const Condition *condition, const fmpq_mpoly_struct *a,
                   const fmpq_mpoly_struct *b)
{
    fmpq_mpoly_t product;
    fmpq_mpoly_init(product, condition->ctx);
    fmpq_mpoly_zero(result, condition->ctx);
    for (slong i = 0; i < condition->system->n; i++) {
        fmpq_mpoly_mul(product, a + i, b + i, condition->ctx);
        fmpq_mpoly_add(result, result, product, condition->ctx);
    }
    fmpq_mpoly_clear(product, condition->ctx);
}

/* <grad h, v> */
static void derivative_along_flow(fmpq_mpoly_t result, const Condition *condition, const fmpq_mpoly_t h)
{
    const System *system = condition->system;
    fmpq_mpoly_struct *gradient = polynomials_create(system->n, system->ctx);
    for (slong i = 0; i < system->n; i++)
        if (!fmpq_mpoly_is_zero(condition->v + i, condition->ctx))
            fmpq_mpoly_derivative(gradient + i, h, i, system->ctx);
    fmpq_mpoly_struct *substituted = condition_field(condition, gradient);
    condition_dot(result, condition, substituted, condition->v);
    polynomials_destroy(substituted, system->n, condition->ctx);
    polynomials_destroy(gradient, system->n, system->ctx);
}

void condition_form(fmpq_mpoly_t form, const Condition *condition, const Function *function)
{
    if (!condition->v) {
        condition_substitute(form, condition, function->h);
        return;
    }
    derivative_along_flow(form, condition, function->h);
    fmpq_mpoly_neg(form, form, condition->ctx);
    if (function->r == 0)
        return;
    fmpq_mpoly_t dot, h;
    fmpq_mpoly_init(dot, condition->ctx);
    fmpq_mpoly_init(h, condition->ctx);
    condition_dot(dot, condition, condition->x, condition->x);
    fmpq_mpoly_mul(form, form, dot, condition->ctx);
    condition_dot(dot, condition, condition->x, condition->v);
    condition_substitute(h, condition, function->h);
    fmpq_mpoly_mul(h, h, dot, condition->ctx);
    fmpq_mpoly_scalar_mul_si(h, h, 2 * function->r, condition->ctx);
    fmpq_mpoly_add(form, form, h, condition->ctx);
    fmpq_mpoly_clear(dot, condition->ctx);
    fmpq_mpoly_clear(h, condition->ctx);
}

void condition_multiplier(fmpq_mpoly_t multiplier, const Condition *condition, slong depth)
{
    fmpq_mpoly_t term;
    fmpq_mpoly_init(term, condition->ctx);
    fmpq_mpoly_zero(multiplier, condition->ctx);
    for (slong i = 0; i < condition->states && depth > 0; i++) {
        fmpq_mpoly_gen(term, i, condition->ctx);
        if (condition->free > 0)
            fmpq_mpoly_mul(term, term, term, condition->ctx);
        fmpq_mpoly_add(multiplier, multiplier, term, condition->ctx);
    }
    fmpq_mpoly_pow_ui(multiplier, multiplier, depth, condition->ctx);
    fmpq_mpoly_clear(term, condition->ctx);
}

static bool has_positive_coefficient(const fmpq_mpoly_t p, const fmpq_mpoly_ctx_t ctx)
{
    fmpq_t coefficient;
    fmpq_init(coefficient);
    for (slong t = 0; t < fmpq_mpoly_length(p, ctx) && fmpq_sgn(coefficient) <= 0; t++)
        fmpq_mpoly_get_term_coeff_fmpq(coefficient, p, t, ctx);
    const bool positive = fmpq_sgn(coefficient) > 0;
    fmpq_clear(coefficient);
    return positive;
}

bool condition_is_void(const Condition *condition)
{
    /* A lifted condition has equalities or free variables, and its guards are not strict. */
    if (condition->free > 0 || condition->equality_count > 0 || !condition->v)
        return false;
    for (slong g = 0; g < condition->guard_count; g++)
        if (!has_positive_coefficient(condition->guards + g, condition->ctx))
            return true;
    return false;
}

fmpq_mpoly_struct *condition_combine(const Condition *condition, const fmpq_mat_t matrix,
                                     const fmpq_mpoly_struct *vector)
{
    fmpq_mpoly_struct *sums = polynomials_create(fmpq_mat_nrows(matrix), condition->ctx);
    fmpq_mpoly_t term;
    fmpq_mpoly_init(term, condition->ctx);
    for (slong i = 0; i < fmpq_mat_nrows(matrix); i++)
        for (slong j = 0; j < fmpq_mat_ncols(matrix); j++)
            if (!fmpq_is_zero(fmpq_mat_entry(matrix, i, j))) {
                fmpq_mpoly_scalar_mul_fmpq(term, vector + j, fmpq_mat_entry(matrix, i, j), condition->ctx);
                fmpq_mpoly_add(sums + i, sums + i, term, condition->ctx);
            }
    fmpq_mpoly_clear(term, condition->ctx);
    return sums;
}

fmpq_mpoly_struct *condition_linear_forms(const Condition *condition, const fmpq_mat_t matrix, slong first)
{
    const slong count = fmpq_mat_ncols(matrix);
    fmpq_mpoly_struct *variables = polynomials_create(count, condition->ctx);
    for (slong j = 0; j < count; j++)
        fmpq_mpoly_gen(variables + j, first + j, condition->ctx);
    fmpq_mpoly_struct *forms = condition_combine(condition, matrix, variables);
    polynomials_destroy(variables, count, condition->ctx);
    return forms;
}

fmpq_mpoly_struct *condition_field(const Condition *condition, const fmpq_mpoly_struct *f)
{
    fmpq_mpoly_struct *field = polynomials_create(condition->system->n, condition->ctx);
    for (slong i = 0; i < condition->system->n; i++)
        condition_substitute(field + i, condition, f + i);
    return field;
}
