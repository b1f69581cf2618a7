#include "methods/sos/round.h"

#include <flint/fmpq_vec.h>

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
    fmpq *entries;  /* the lower triangles of all blocks, by rows */
    size_t *starts; /* of each block among them */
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

static fmpq *entry_of(const Rounder *rounder, const Block *block, slong i, slong j)
{
    return rounder->entries + rounder->starts[block - rounder->ansatz->blocks] + triangle_position(i, j);
}

/* Rounding moves no eigenvalue by more than order / 2 steps, which the diagonal gets in advance. */
static void round_block(Rounder *rounder, const Block *block, slong factor_shift)
{
    const ConicSolver *solver = rounder->iterate->solver;
    const slong order = block->order;
    const double scalar = order == 1 ? conic_solver_scalar(solver, block->variable) : 0;
    const double *matrix = order == 1 ? &scalar : conic_solver_block(solver, block->variable);
    for (slong i = 0; i < order; i++)
        for (slong j = 0; j <= i; j++) {
            set_rounded(rounder, matrix[i * order + j], i == j ? (double)(order - 1) : 0, factor_shift);
            fmpq_swap(entry_of(rounder, block, i, j), rounder->number);
        }
}

/* Appends the block's terms, unsorted. */
static void push_block(fmpq_mpoly_t squares, Rounder *rounder, const Block *block)
{
    const Ansatz *ansatz = rounder->ansatz;
    const Monomials *monomials = &block->span->monomials;
    const slong *members = block_members(ansatz, block);
    ulong exponents[monomials->variables];
    for (slong i = 0; i < block->order; i++)
        for (slong j = 0; j <= i; j++) {
            for (slong k = 0; k < monomials->variables; k++)
                exponents[k] = monomial_at(monomials, members[i])[k] + monomial_at(monomials, members[j])[k];
            for (slong k = 0; k < block->factor_count; k++)
                exponents[ansatz->indices[block->first + k]]++;
            fmpq_mul_2exp(rounder->number, entry_of(rounder, block, i, j), i != j);
            fmpq_mpoly_push_term_fmpq_ui(squares, rounder->number, exponents, ansatz->condition->ctx);
        }
}

/* Rounds the sum's blocks, and takes them off the residual. */
static void round_sum(fmpq_mpoly_t residual, Rounder *rounder, const Sum *sum)
{
    const Ansatz *ansatz = rounder->ansatz;
    const Condition *condition = ansatz->condition;
    fmpq_mpoly_t squares;
    fmpq_mpoly_init(squares, condition->ctx);
    for (const Block *block = ansatz->blocks + sum->first_block; block < ansatz->blocks + sum->end_block; block++) {
        round_block(rounder, block, sum->product.shift);
        push_block(squares, rounder, block);
    }
    fmpq_mpoly_sort_terms(squares, condition->ctx);
    fmpq_mpoly_combine_like_terms(squares, condition->ctx);
    for (int g = 0; g < sum->guard_count; g++)
        fmpq_mpoly_mul(squares, squares, condition->guards + sum->guards[g], condition->ctx);
    fmpq_mpoly_sub(residual, residual, squares, condition->ctx);
    fmpq_mpoly_clear(squares, condition->ctx);
}

static json_t *gram_to_json(const Rounder *rounder, const Block *block)
{
    const slong *members = block_members(rounder->ansatz, block);
    json_t *gram = json_array();
    for (size_t left = triangle_position(block->span->monomials.count, 0); left > 0; left--)
        json_array_append(gram, rounder->zero);
    for (slong i = 0; i < block->order; i++)
        for (slong j = 0; j <= i; j++)
            json_array_set_new(gram, triangle_position(members[i], members[j]),
                               number_to_json(entry_of(rounder, block, i, j)));
    return gram;
}

static json_t *object_of(const char *key, json_t *value, const char *other_key, json_t *other_value)
{
    json_t *object = json_object();
    json_object_set_new_nocheck(object, key, value);
    json_object_set_new_nocheck(object, other_key, other_value);
    return object;
}

static json_t *sum_to_json(const Rounder *rounder, const Sum *sum)
{
    const Ansatz *ansatz = rounder->ansatz;
    json_t *guards = json_array(), *blocks = json_array();
    for (int g = 0; g < sum->guard_count; g++)
        json_array_append_new(guards, json_integer(sum->guards[g]));
    for (const Block *block = ansatz->blocks + sum->first_block; block < ansatz->blocks + sum->end_block; block++) {
        json_t *factors = json_array();
        for (slong i = 0; i < block->factor_count; i++)
            json_array_append_new(factors, json_integer(ansatz->indices[block->first + i]));
        json_array_append_new(blocks, object_of("factors", factors, "gram", gram_to_json(rounder, block)));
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

/* The identity, as yet without its sums. */
static json_t *round_margin_and_multipliers(Rounder *rounder)
{
    const Ansatz *ansatz = rounder->ansatz;
    json_t *multipliers = json_array();
    for (slong e = 0; e < ansatz->condition->equality_count; e++)
        json_array_append_new(multipliers, round_multiplier(rounder, ansatz->multipliers + e));
    const int margin_bits = ilogb(rounder->iterate->margin * rounder->iterate->scale / 4);
    fmpq_one(rounder->number);
    scale_by_power_of_two(rounder->number, rounder->number, margin_bits + rounder->iterate->shift);
    return json_pack("{so so so}", "margin", number_to_json(rounder->number), "sums", json_array(), "multipliers",
                     multipliers);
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

static void move_home(Rounder *rounder, const fmpq_mpoly_t residual)
{
    const Ansatz *ansatz = rounder->ansatz;
    const fmpq_mpoly_ctx_struct *ctx = ansatz->condition->ctx;
    for (slong t = 0; t < fmpq_mpoly_length(residual, ctx); t++) {
        const Home home = ansatz->homes[ansatz_row(ansatz, key_of_term(residual, t, ctx))];
        fmpq *entry = entry_of(rounder, ansatz->blocks + home.block, home.i, home.j);
        fmpq_mpoly_get_term_coeff_fmpq(rounder->number, residual, t, ctx);
        fmpq_div_2exp(rounder->number, rounder->number, home.i != home.j);
        fmpq_add(entry, entry, rounder->number);
    }
}

/* The residual of the rest goes into the sums. Whether they are then semidefinite is for the checker to say. */
static void add_sums(json_t *identity, Rounder *rounder, fmpq_mpoly_t residual)
{
    const Ansatz *ansatz = rounder->ansatz;
    size_t *starts = rounder->starts = flint_calloc(ansatz->block_count + 1, sizeof *starts);
    for (slong b = 0; b < ansatz->block_count; b++)
        starts[b + 1] = starts[b] + triangle_position(ansatz->blocks[b].order, 0);
    const slong count = (slong)starts[ansatz->block_count] + 1;
    rounder->entries = _fmpq_vec_init(count);
    for (slong s = 0; s < ansatz->sum_count; s++)
        round_sum(residual, rounder, ansatz->sums + s);
    divide_out(identity, ansatz, residual);
    move_home(rounder, residual);
    for (slong s = 0; s < ansatz->sum_count; s++)
        json_array_append_new(json_object_get(identity, "sums"), sum_to_json(rounder, ansatz->sums + s));
    _fmpq_vec_clear(rounder->entries, count);
    flint_free(starts);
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
    json_t *identity = round_margin_and_multipliers(&rounder);
    if (squares_residual(residual, identity, condition, iterate->function, iterate->depth, &error))
        add_sums(identity, &rounder, residual);
    json_decref(rounder.zero);
    fmpq_mpoly_clear(residual, condition->ctx);
    fmpq_clear(rounder.number);
    return identity;
}
