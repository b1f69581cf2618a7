#include "methods/sos/round.h"

#include "conditions/frame.h"
#include "model/number.h"
#include "model/polynomial.h"
#include "proof/squares.h"

enum { GUARD_BITS = 9 };

typedef struct {
    const Ansatz *ansatz;
    const Iterate *iterate;
    int grid; /* numbers are multiples of 2^grid, before the shifts */
    fmpq_t number;
    json_t *zero;
} Rounder;

static void set_rounded(Rounder *rounder, double value, double extra_steps, slong factor_shift)
{
    number_set_double(rounder->number, round(ldexp(value * rounder->iterate->scale, -rounder->grid)) + extra_steps);
    scale_by_power_of_two(rounder->number, rounder->number, rounder->grid + rounder->iterate->shift - factor_shift);
}

static size_t triangle_position(slong i, slong j)
{
    return (size_t)(i * (i + 1) / 2 + j);
}

/* Rounding moves no eigenvalue by more than order / 2 steps, which the diagonal gets in advance. */
static json_t *round_gram(Rounder *rounder, const Block *block, slong factor_shift)
{
    const ConicSolver *solver = rounder->iterate->solver;
    const slong order = block->order, *members = block_members(rounder->ansatz, block);
    const double scalar = order == 1 ? conic_solver_scalar(solver, block->variable) : 0;
    const double *matrix = order == 1 ? &scalar : conic_solver_block(solver, block->variable);
    json_t *gram = json_array();
    for (size_t left = triangle_position(block->span->monomials.count, 0); left > 0; left--)
        json_array_append(gram, rounder->zero);
    for (slong i = 0; i < order; i++)
        for (slong j = 0; j <= i; j++) {
            set_rounded(rounder, matrix[i * order + j], i == j ? (double)(order - 1) : 0, factor_shift);
            json_array_set_new(gram, triangle_position(members[i], members[j]), number_to_json(rounder->number));
        }
    return gram;
}

static json_t *object_of(const char *key, json_t *value, const char *other_key, json_t *other_value)
{
    json_t *object = json_object();
    json_object_set_new_nocheck(object, key, value);
    json_object_set_new_nocheck(object, other_key, other_value);
    return object;
}

static json_t *round_sum(Rounder *rounder, const Sum *sum)
{
    const Ansatz *ansatz = rounder->ansatz;
    json_t *guards = json_array(), *blocks = json_array();
    for (int g = 0; g < sum->guard_count; g++)
        json_array_append_new(guards, json_integer(sum->guards[g]));
    for (const Block *block = ansatz->blocks + sum->first_block; block < ansatz->blocks + sum->end_block; block++) {
        json_t *factors = json_array();
        for (slong i = 0; i < block->factor_count; i++)
            json_array_append_new(factors, json_integer(ansatz->indices[block->first + i]));
        json_array_append_new(blocks,
                              object_of("factors", factors, "gram", round_gram(rounder, block, sum->product.shift)));
    }
    return object_of("guards", guards, "blocks", blocks);
}

static json_t *round_multiplier(Rounder *rounder, const Multiplier *multiplier)
{
    const Condition *condition = rounder->ansatz->condition;
    ulong exponents[condition->variables];
    fmpq_mpoly_t p;
    fmpq_mpoly_init(p, condition->ctx);
    for (int t = 0; multiplier->span && t < multiplier->span->monomials.count; t++) {
        for (slong i = 0; i < condition->variables; i++)
            exponents[i] = monomial_at(&multiplier->span->monomials, t)[i];
        set_rounded(rounder, conic_solver_free(rounder->iterate->solver, multiplier->first_variable + t), 0,
                    multiplier->equality.shift);
        fmpq_mpoly_set_coeff_fmpq_ui(p, rounder->number, exponents, condition->ctx);
    }
    json_t *json = polynomial_to_json(p, condition->ctx);
    fmpq_mpoly_clear(p, condition->ctx);
    return json;
}

static json_t *round_variables(Rounder *rounder)
{
    const Ansatz *ansatz = rounder->ansatz;
    json_t *sums = json_array(), *multipliers = json_array();
    for (slong s = 0; s < ansatz->sum_count; s++)
        json_array_append_new(sums, round_sum(rounder, ansatz->sums + s));
    for (slong e = 0; e < ansatz->condition->equality_count; e++)
        json_array_append_new(multipliers, round_multiplier(rounder, ansatz->multipliers + e));
    const int margin_bits = ilogb(rounder->iterate->margin * rounder->iterate->scale / 4);
    fmpq_one(rounder->number);
    scale_by_power_of_two(rounder->number, rounder->number, margin_bits + rounder->iterate->shift);
    return json_pack("{so so so}", "margin", number_to_json(rounder->number), "sums", sums, "multipliers", multipliers);
}

/* Each equality that is a single monomial takes its multiples out of the residual. */
static void divide_out(json_t *identity, const Ansatz *ansatz, fmpq_mpoly_t residual)
{
    const Condition *condition = ansatz->condition;
    fmpq_mpoly_t quotient, remainder;
    fmpq_mpoly_init(quotient, condition->ctx);
    fmpq_mpoly_init(remainder, condition->ctx);
    for (slong e = 0; e < condition->equality_count; e++)
        if (ansatz->multipliers[e].equality.terms.count == 1) {
            fmpq_mpoly_divrem(quotient, remainder, residual, condition->equalities + e, condition->ctx);
            fmpq_mpoly_swap(residual, remainder, condition->ctx);
            json_array_set_new(json_object_get(identity, "multipliers"), e,
                               polynomial_to_json(quotient, condition->ctx));
        }
    fmpq_mpoly_clear(quotient, condition->ctx);
    fmpq_mpoly_clear(remainder, condition->ctx);
}

static void move_home(json_t *identity, const Ansatz *ansatz, const fmpq_mpoly_t residual)
{
    const fmpq_mpoly_ctx_struct *ctx = ansatz->condition->ctx;
    const json_t *blocks = json_object_get(json_array_get(json_object_get(identity, "sums"), 0), "blocks");
    fmpq_t share, entry;
    Error error;
    fmpq_init(share);
    fmpq_init(entry);
    for (slong t = 0; t < fmpq_mpoly_length(residual, ctx); t++) {
        const Home home = ansatz->homes[ansatz_row(ansatz, key_of_term(residual, t, ctx))];
        json_t *gram = json_object_get(json_array_get(blocks, home.block), "gram");
        const slong *members = block_members(ansatz, ansatz->blocks + home.block);
        const size_t position = triangle_position(members[home.i], members[home.j]);
        fmpq_mpoly_get_term_coeff_fmpq(share, residual, t, ctx);
        fmpq_div_2exp(share, share, home.i != home.j);
        number_from_json(entry, json_array_get(gram, position), &error);
        fmpq_add(entry, entry, share);
        json_array_set_new(gram, position, number_to_json(entry));
    }
    fmpq_clear(share);
    fmpq_clear(entry);
}

json_t *identity_round(const Ansatz *ansatz, const Iterate *iterate)
{
    const Condition *condition = ansatz->condition;
    const double order = monomials_count(condition->variables, condition->weights, ansatz->degree / 2);
    Rounder rounder = {.ansatz = ansatz,
                       .iterate = iterate,
                       .zero = json_string("0"),
                       .grid =
                           ilogb(iterate->margin * iterate->scale / order / (double)ansatz->sum_count) - GUARD_BITS};
    fmpq_mpoly_t residual;
    Error error;
    fmpq_init(rounder.number);
    fmpq_mpoly_init(residual, condition->ctx);
    json_t *identity = round_variables(&rounder);
    if (squares_residual(residual, identity, condition, iterate->function, iterate->depth, &error)) {
        divide_out(identity, ansatz, residual);
        move_home(identity, ansatz, residual);
    }
    json_decref(rounder.zero);
    fmpq_mpoly_clear(residual, condition->ctx);
    fmpq_clear(rounder.number);
    return identity;
}
