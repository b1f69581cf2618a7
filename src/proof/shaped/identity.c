#include "proof/shaped/identity.h"

#include "model/polynomial.h"
#include "proof/bounds.h"
#include "proof/definite.h"

enum { MOST_GUARDS = 8 };

/* product *= factor */
static bool multiply(fmpq_mpoly_t product, const fmpq_mpoly_t factor, const Stage *stage, Error *error)
{
    if (!bounds_allow_product(product, factor, stage->ctx, error))
        return false;
    fmpq_mpoly_mul(product, product, factor, stage->ctx);
    return true;
}

/* b' G b, as the sum over i of b_i (G b)_i. */
static bool expand_square(fmpq_mpoly_t sum, const fmpq_mpoly_struct *basis, const fmpq_mat_t gram, const Stage *stage,
                          Error *error)
{
    fmpq_mpoly_t row, term;
    fmpq_mpoly_init(row, stage->ctx);
    fmpq_mpoly_init(term, stage->ctx);
    bool valid = true;
    for (slong i = 0; i < fmpq_mat_nrows(gram) && valid; i++) {
        fmpq_mpoly_zero(row, stage->ctx);
        for (slong j = 0; j < fmpq_mat_ncols(gram); j++) {
            fmpq_mpoly_scalar_mul_fmpq(term, basis + j, fmpq_mat_entry(gram, i, j), stage->ctx);
            fmpq_mpoly_add(row, row, term, stage->ctx);
        }
        valid = multiply(row, basis + i, stage, error);
        fmpq_mpoly_add(sum, sum, row, stage->ctx);
    }
    fmpq_mpoly_clear(row, stage->ctx);
    fmpq_mpoly_clear(term, stage->ctx);
    return valid;
}

static bool read_square(fmpq_mpoly_t sum, const json_t *square, const Stage *stage, Error *error)
{
    const json_t *members = json_object_get(square, "basis");
    const slong order = (slong)json_array_size(members);
    fmpq_mat_t gram;
    if (!gram_init_from_json(gram, json_object_get(square, "gram"), order, error))
        return false;
    fmpq_mpoly_struct *basis = polynomials_create(order, stage->ctx);
    bool valid = true;
    for (slong i = 0; i < order && valid; i++)
        valid = polynomial_from_json(basis + i, json_array_get(members, i), stage->ctx, error);
    valid = valid && expand_square(sum, basis, gram, stage, error);
    polynomials_destroy(basis, order, stage->ctx);
    fmpq_mat_clear(gram);
    return valid;
}

static bool multiply_by_guards(fmpq_mpoly_t product, const json_t *guards, const Stage *stage, Error *error)
{
    if (json_array_size(guards) > MOST_GUARDS)
        return error_set(error, ERROR_INPUT, "a square has more than %d guards", MOST_GUARDS);
    for (size_t i = 0; i < json_array_size(guards); i++) {
        const json_t *entry = json_array_get(guards, i);
        const json_int_t guard = json_integer_value(entry);
        if (!json_is_integer(entry) || guard < 0 || guard >= stage->guard_count)
            return error_set(error, ERROR_REJECTED, "a square names a guard that the condition does not have");
        if (!multiply(product, stage->guards + guard, stage, error))
            return false;
    }
    return true;
}

bool identity_residual(fmpq_mpoly_t form, Margin *margin, const json_t *identity, Error *error)
{
    const Stage *stage = margin->stage;
    const json_t *squares = json_object_get(identity, "squares");
    const json_t *multipliers = json_object_get(identity, "multipliers");
    if (!json_is_object(identity))
        return error_set(error, ERROR_REJECTED, "its identity is missing");
    if ((slong)json_array_size(multipliers) > stage->equality_count)
        return error_set(error, ERROR_REJECTED, "there are more multipliers than equalities");
    fmpq_mpoly_t term;
    fmpq_mpoly_init(term, stage->ctx);
    bool valid = margin_from_json(margin, json_object_get(identity, "margin"), error);
    fmpq_mpoly_sub(form, form, margin->sum, stage->ctx);
    for (size_t i = 0; i < json_array_size(squares) && valid; i++) {
        const json_t *square = json_array_get(squares, i);
        fmpq_mpoly_zero(term, stage->ctx);
        valid = read_square(term, square, stage, error) &&
                multiply_by_guards(term, json_object_get(square, "guards"), stage, error);
        fmpq_mpoly_sub(form, form, term, stage->ctx);
    }
    for (size_t e = 0; e < json_array_size(multipliers) && valid; e++) {
        valid = polynomial_from_json(term, json_array_get(multipliers, e), stage->ctx, error) &&
                multiply(term, stage->equalities + e, stage, error);
        fmpq_mpoly_sub(form, form, term, stage->ctx);
    }
    fmpq_mpoly_clear(term, stage->ctx);
    return valid;
}

bool identity_check(fmpq_mpoly_t form, Margin *margin, const json_t *identity, const Box *box, Error *error)
{
    return identity_residual(form, margin, identity, error) &&
           (margin_dominates(margin, form, box) ||
            error_set(error, ERROR_REJECTED, "the two sides of its identity differ by more than its margin covers"));
}
