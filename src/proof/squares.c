#include "proof/squares.h"

#include <string.h>

#include "conditions/monomials.h"
#include "model/number.h"
#include "model/polynomial.h"
#include "proof/bounds.h"
#include "proof/definite.h"

typedef struct {
    const Condition *condition;
    slong degree;
    Monomials *bases; /* by degree, each listed when it is first needed */
    ulong *factors;   /* the exponents of the present block's factors */
    ulong *exponents;
    Error *error;
} Expansion;

slong squares_degree(const Condition *condition, slong r, slong degree, slong depth)
{
    return condition_degree(condition, r, degree) + depth * (condition->free > 0 ? 2 : 1);
}

static bool read_index(slong *index, const json_t *json, slong first, slong end)
{
    *index = json_integer_value(json);
    return json_is_integer(json) && *index >= first && *index < end;
}

/* Reads the block's factors, and returns the basis of the degree that they leave. */
static const Monomials *read_factors(Expansion *expansion, const json_t *factors, slong degree)
{
    const Condition *condition = expansion->condition;
    memset(expansion->factors, 0, condition->variables * sizeof(ulong));
    for (size_t i = 0; i < json_array_size(factors); i++) {
        slong variable;
        if (!read_index(&variable, json_array_get(factors, i), condition->free, condition->variables))
            return NULL;
        expansion->factors[variable]++;
        degree -= condition->weights[variable];
    }
    if (degree < 0 || degree % 2 != 0)
        return NULL;
    Monomials *basis = expansion->bases + degree / 2;
    if (!basis->exponents)
        monomials_init(basis, condition->variables, condition->weights, degree / 2);
    return basis;
}

/* Appends the terms of  factors z' G z,  unsorted. */
static void push_square(fmpq_mpoly_t sum, Expansion *expansion, const Monomials *basis, const fmpq_mat_t gram)
{
    fmpq_t coefficient;
    fmpq_init(coefficient);
    for (slong i = 0; i < basis->count; i++)
        for (slong j = 0; j <= i; j++) {
            fmpq_mul_2exp(coefficient, fmpq_mat_entry(gram, i, j), i != j);
            if (fmpq_is_zero(coefficient))
                continue;
            for (slong k = 0; k < basis->variables; k++)
                expansion->exponents[k] = expansion->factors[k] + monomial_at(basis, i)[k] + monomial_at(basis, j)[k];
            fmpq_mpoly_push_term_fmpq_ui(sum, coefficient, expansion->exponents, expansion->condition->ctx);
        }
    fmpq_clear(coefficient);
}

static bool push_block(fmpq_mpoly_t sum, Expansion *expansion, const json_t *block, slong degree)
{
    const json_t *entries = json_object_get(block, "gram");
    const Monomials *basis = read_factors(expansion, json_object_get(block, "factors"), degree);
    if (!basis)
        return error_set(expansion->error, ERROR_REJECTED,
                         "the factors of a block are not nonnegative variables that leave an even degree");
    fmpq_mat_t gram;
    if (!gram_init_from_json(gram, entries, basis->count, expansion->error))
        return false;
    push_square(sum, expansion, basis, gram);
    fmpq_mat_clear(gram);
    return true;
}

/* Multiplies the guards, and takes their degrees off *degree. */
static bool read_guards(fmpq_mpoly_t product, slong *degree, const Expansion *expansion, const json_t *guards)
{
    const Condition *condition = expansion->condition;
    fmpq_mpoly_one(product, condition->ctx);
    for (size_t i = 0; i < json_array_size(guards); i++) {
        slong guard;
        if (!read_index(&guard, json_array_get(guards, i), 0, condition->guard_count))
            return error_set(expansion->error, ERROR_REJECTED, "a sum names a guard that the condition does not have");
        *degree -= condition_degree_of(condition, condition->guards + guard);
        if (*degree < 0)
            return error_set(expansion->error, ERROR_REJECTED, "the guards of a sum exceed the degree of the form");
        fmpq_mpoly_mul(product, product, condition->guards + guard, condition->ctx);
    }
    return true;
}

static bool subtract_sum(fmpq_mpoly_t residual, Expansion *expansion, const json_t *sum)
{
    const fmpq_mpoly_ctx_struct *ctx = expansion->condition->ctx;
    const json_t *blocks = json_object_get(sum, "blocks");
    fmpq_mpoly_t guards, squares;
    fmpq_mpoly_init(guards, ctx);
    fmpq_mpoly_init(squares, ctx);
    slong degree = expansion->degree;
    bool valid = read_guards(guards, &degree, expansion, json_object_get(sum, "guards"));
    for (size_t i = 0; i < json_array_size(blocks) && valid; i++)
        valid = push_block(squares, expansion, json_array_get(blocks, i), degree);
    fmpq_mpoly_sort_terms(squares, ctx);
    fmpq_mpoly_combine_like_terms(squares, ctx);
    fmpq_mpoly_mul(squares, squares, guards, ctx);
    fmpq_mpoly_sub(residual, residual, squares, ctx);
    fmpq_mpoly_clear(guards, ctx);
    fmpq_mpoly_clear(squares, ctx);
    return valid;
}

static bool subtract_margin(fmpq_mpoly_t residual, const Expansion *expansion, const json_t *json)
{
    const Condition *condition = expansion->condition;
    fmpq_t margin;
    fmpq_mpoly_t powers;
    fmpq_init(margin);
    fmpq_mpoly_init(powers, condition->ctx);
    bool valid = number_from_json(margin, json, expansion->error);
    if (valid && (fmpq_sgn(margin) <= 0 || (condition->free > 0 && expansion->degree % 2 != 0)))
        valid = error_set(expansion->error, ERROR_REJECTED, "the margin term is not positive");
    for (slong i = 0; i < condition->variables && valid; i++) {
        memset(expansion->exponents, 0, condition->variables * sizeof(ulong));
        expansion->exponents[i] = expansion->degree;
        if (condition->weights[i] == 1)
            fmpq_mpoly_set_coeff_fmpq_ui(powers, margin, expansion->exponents, condition->ctx);
    }
    fmpq_mpoly_sub(residual, residual, powers, condition->ctx);
    fmpq_mpoly_clear(powers, condition->ctx);
    fmpq_clear(margin);
    return valid;
}

static bool subtract_equalities(fmpq_mpoly_t residual, const Expansion *expansion, const json_t *multipliers)
{
    const Condition *condition = expansion->condition;
    if ((slong)json_array_size(multipliers) != condition->equality_count)
        return error_set(expansion->error, ERROR_REJECTED, "there are %zu multipliers for %ld equalities",
                         json_array_size(multipliers), condition->equality_count);
    fmpq_mpoly_t term;
    fmpq_mpoly_init(term, condition->ctx);
    bool valid = true;
    for (slong e = 0; e < condition->equality_count && valid; e++) {
        valid = polynomial_from_json(term, json_array_get(multipliers, e), condition->ctx, expansion->error);
        fmpq_mpoly_mul(term, term, condition->equalities + e, condition->ctx);
        fmpq_mpoly_sub(residual, residual, term, condition->ctx);
    }
    fmpq_mpoly_clear(term, condition->ctx);
    return valid;
}

static void set_left_side(fmpq_mpoly_t side, const Condition *condition, const Function *function, slong depth)
{
    fmpq_mpoly_t multiplier;
    fmpq_mpoly_init(multiplier, condition->ctx);
    condition_multiplier(multiplier, condition, depth);
    condition_form(side, condition, function);
    fmpq_mpoly_mul(side, side, multiplier, condition->ctx);
    fmpq_mpoly_clear(multiplier, condition->ctx);
}

bool squares_residual(fmpq_mpoly_t residual, const json_t *identity, const Condition *condition,
                      const Function *function, slong depth, Error *error)
{
    const slong degree = squares_degree(condition, function->r, function->degree, depth);
    if (!bounds_allow_form(condition->variables, condition->weights, degree, error))
        return false;
    Expansion expansion = {.condition = condition,
                           .degree = degree,
                           .bases = flint_calloc(degree / 2 + 1, sizeof(Monomials)),
                           .factors = flint_malloc(condition->variables * sizeof(ulong)),
                           .exponents = flint_malloc(condition->variables * sizeof(ulong)),
                           .error = error};
    const json_t *sums = json_object_get(identity, "sums");
    set_left_side(residual, condition, function, depth);
    bool valid = subtract_margin(residual, &expansion, json_object_get(identity, "margin")) &&
                 subtract_equalities(residual, &expansion, json_object_get(identity, "multipliers"));
    for (size_t i = 0; i < json_array_size(sums) && valid; i++)
        valid = subtract_sum(residual, &expansion, json_array_get(sums, i));
    for (slong half = 0; half <= degree / 2; half++)
        monomials_clear(expansion.bases + half);
    flint_free(expansion.bases);
    flint_free(expansion.factors);
    flint_free(expansion.exponents);
    return valid;
}

bool squares_check(const json_t *identity, const Condition *condition, const Function *function, slong depth,
                   Error *error)
{
    if (!json_is_object(identity))
        return condition_is_void(condition) || error_set(error, ERROR_REJECTED, "its identity is missing");
    fmpq_mpoly_t residual;
    fmpq_mpoly_init(residual, condition->ctx);
    bool holds = squares_residual(residual, identity, condition, function, depth, error);
    if (holds && !fmpq_mpoly_is_zero(residual, condition->ctx))
        holds = error_set(error, ERROR_REJECTED, "the two sides of its identity differ in %ld terms",
                          fmpq_mpoly_length(residual, condition->ctx));
    fmpq_mpoly_clear(residual, condition->ctx);
    return holds;
}
