#include "proof/shaped/margin.h"

#include "model/polynomial.h"

bool box_bounds(const Stage *stage, slong variable)
{
    const System *system = stage->system;
    const slong row = variable - stage->coordinates;
    return row < 0 || (row >= system->walls && row < system->m && system->contacts == CONTACTS_UNIQUE);
}

void margin_init(Margin *margin, const Stage *stage)
{
    *margin = (Margin){.stage = stage,
                       .low = flint_calloc(stage->variables + 1, sizeof(slong)),
                       .high = flint_calloc(stage->variables + 1, sizeof(slong))};
    fmpq_mpoly_init(margin->sum, stage->ctx);
    fmpq_init(margin->least);
}

void margin_clear(Margin *margin)
{
    fmpq_mpoly_clear(margin->sum, margin->stage->ctx);
    fmpq_clear(margin->least);
    flint_free(margin->low);
    flint_free(margin->high);
}

/* False unless the monomial is nonnegative on the stage. */
static bool take_monomial(Margin *margin, const slong *exponents)
{
    const Stage *stage = margin->stage;
    slong factors = 0, last = 0;
    for (slong i = 0; i < fmpq_mpoly_ctx_nvars(stage->ctx); i++) {
        if (exponents[i] == 0)
            continue;
        if (i >= stage->variables || (exponents[i] % 2 && !stage->is_nonnegative[i]))
            return false;
        factors++;
        last = i;
    }
    if (factors == 1) {
        margin->low[last] = margin->low[last] ? FLINT_MIN(margin->low[last], exponents[last]) : exponents[last];
        margin->high[last] = FLINT_MAX(margin->high[last], exponents[last]);
    }
    margin->has_constant |= factors == 0;
    return true;
}

bool margin_from_json(Margin *margin, const json_t *json, Error *error)
{
    const fmpq_mpoly_ctx_struct *ctx = margin->stage->ctx;
    if (!polynomial_from_json(margin->sum, json, ctx, error))
        return false;
    slong *exponents = flint_malloc(fmpq_mpoly_ctx_nvars(ctx) * sizeof *exponents);
    fmpq_t coefficient;
    fmpq_init(coefficient);
    bool positive = true;
    for (slong t = 0; t < fmpq_mpoly_length(margin->sum, ctx) && positive; t++) {
        fmpq_mpoly_get_term_exp_si(exponents, margin->sum, t, ctx);
        fmpq_mpoly_get_term_coeff_fmpq(coefficient, margin->sum, t, ctx);
        positive = fmpq_sgn(coefficient) > 0 && take_monomial(margin, exponents);
        if (t == 0 || fmpq_cmp(coefficient, margin->least) < 0)
            fmpq_set(margin->least, coefficient);
    }
    fmpq_clear(coefficient);
    flint_free(exponents);
    return positive || error_set(error, ERROR_REJECTED, "the margin is not a positive sum of nonnegative monomials");
}

bool margin_is_definite(const Margin *margin)
{
    for (slong i = 0; i < margin->stage->coordinates; i++)
        if (!margin->low[i])
            return false;
    return true;
}

static void add_ratio(fmpq_t sum, slong above, slong below)
{
    fmpq_t ratio;
    fmpq_init(ratio);
    fmpq_set_si(ratio, above, below);
    fmpq_add(sum, sum, ratio);
    fmpq_clear(ratio);
}

/* Shows |monomial| <= 2^-bits M, where M is the margin with coefficients 1, by the weighted mean inequality: a factor
 * y^a takes the share a / k of a margin y^k. The shares of the unbounded factors must not pass 1, all together must
 * reach it, and what the bounded ones have to spare is small. Returns the bits, or -1. */
static slong bits_below_margin(const Margin *margin, const slong *exponents, const Box *box)
{
    fmpq_t needed, spare, at_most;
    fmpq_init(needed);
    fmpq_init(spare);
    fmpq_init(at_most);
    fmpq_set_si(needed, !margin->has_constant, 1);
    slong plain = 0, least_power = WORD_MAX, bits = 0;
    for (slong i = 0; i < margin->stage->variables; i++) {
        const bool bounded = box && box_bounds(margin->stage, i);
        if (exponents[i] == 0)
            continue;
        if (!margin->low[i]) {
            plain += exponents[i];
            bits = bounded ? bits : -1;
        } else if (bounded) {
            add_ratio(spare, exponents[i], margin->low[i]);
            least_power = FLINT_MIN(least_power, margin->low[i]);
        } else {
            add_ratio(needed, -exponents[i], margin->low[i]);
            add_ratio(at_most, exponents[i], margin->high[i]);
        }
    }
    if (fmpq_sgn(needed) > 0)
        fmpq_sub(spare, spare, needed);
    if (fmpq_sgn(spare) < 0 || fmpq_cmp_ui(at_most, 1) > 0)
        bits = -1;
    if (bits == 0 && box) {
        fmpq_mul_si(spare, spare, least_power); /* spare is 0 when there is no power */
        fmpq_add_si(spare, spare, plain);
        fmpq_mul_si(spare, spare, box->depth);
        fmpz_fdiv_q(fmpq_numref(spare), fmpq_numref(spare), fmpq_denref(spare));
        bits = fmpz_get_si(fmpq_numref(spare));
    }
    fmpq_clear(needed);
    fmpq_clear(spare);
    fmpq_clear(at_most);
    return bits;
}

/* Whether the monomial, offsets aside, is the geometric mean of two terms of the margin, which may be the same. */
static bool is_mean_of_terms(const Margin *margin, const slong *exponents)
{
    const Stage *stage = margin->stage;
    slong *other = flint_calloc(fmpq_mpoly_ctx_nvars(stage->ctx), sizeof *other);
    fmpq_t coefficient;
    fmpq_init(coefficient);
    for (slong t = 0; t < fmpq_mpoly_length(margin->sum, stage->ctx) && fmpq_is_zero(coefficient); t++) {
        bool divides = true;
        fmpq_mpoly_get_term_exp_si(other, margin->sum, t, stage->ctx);
        for (slong i = 0; i < stage->variables; i++) {
            other[i] = 2 * exponents[i] - other[i];
            divides = divides && other[i] >= 0;
        }
        if (divides)
            fmpq_mpoly_get_coeff_fmpq_ui(coefficient, margin->sum, (const ulong *)other, stage->ctx);
    }
    const bool found = !fmpq_is_zero(coefficient);
    fmpq_clear(coefficient);
    flint_free(other);
    return found;
}

bool margin_dominates(const Margin *margin, const fmpq_mpoly_t residual, const Box *box)
{
    const fmpq_mpoly_ctx_struct *ctx = margin->stage->ctx;
    slong *exponents = flint_malloc(fmpq_mpoly_ctx_nvars(ctx) * sizeof *exponents), bits = 0;
    fmpq_t size, total;
    fmpq_init(size);
    fmpq_init(total);
    for (slong t = 0; t < fmpq_mpoly_length(residual, ctx); t++) {
        fmpq_mpoly_get_term_exp_si(exponents, residual, t, ctx);
        bits = bits_below_margin(margin, exponents, box);
        if (bits < 0 && !is_mean_of_terms(margin, exponents))
            break;
        bits = FLINT_MAX(bits, 0);
        fmpq_mpoly_get_term_coeff_fmpq(size, residual, t, ctx);
        fmpq_abs(size, size);
        fmpq_div_2exp(size, size, bits);
        fmpq_add(total, total, size);
    }
    fmpq_mul_2exp(total, total, 1);
    const bool dominates = bits >= 0 && fmpq_cmp(total, margin->least) <= 0;
    fmpq_clear(size);
    fmpq_clear(total);
    flint_free(exponents);
    return dominates;
}

void margin_floor(fmpq_t floor, const Margin *margin, const Box *box)
{
    const Stage *stage = margin->stage;
    slong power = 0;
    fmpq_set(floor, margin->least);
    for (slong i = 0; i < stage->variables; i++) {
        if (!stage->is_used[i] || !box_bounds(stage, i))
            continue;
        power = FLINT_MAX(power, margin->low[i]);
        if (!margin->low[i])
            fmpq_zero(floor);
    }
    fmpq_div_2exp(floor, floor, 1 + power * box->depth);
}

bool box_keeps_positive(const Box *box, const Stage *stage, const fmpq_mpoly_t p)
{
    slong *exponents = flint_malloc(fmpq_mpoly_ctx_nvars(stage->ctx) * sizeof *exponents);
    fmpq_t term, least;
    fmpq_init(term);
    fmpq_init(least);
    bool bounded = true;
    for (slong t = 0; t < fmpq_mpoly_length(p, stage->ctx); t++) {
        slong degree = 0, factors = 0;
        fmpq_mpoly_get_term_exp_si(exponents, p, t, stage->ctx);
        fmpq_mpoly_get_term_coeff_fmpq(term, p, t, stage->ctx);
        for (slong i = 0; i < fmpq_mpoly_ctx_nvars(stage->ctx); i++) {
            factors += exponents[i];
            degree += i < stage->variables ? exponents[i] : 0;
            bounded = bounded && (!exponents[i] || i >= stage->variables || box_bounds(stage, i));
        }
        if (factors > 0 && fmpq_sgn(term) > 0)
            fmpq_neg(term, term);
        fmpq_div_2exp(term, term, degree * box->depth);
        fmpq_add(least, least, term);
    }
    const bool positive = bounded && fmpq_sgn(least) > 0;
    fmpq_clear(term);
    fmpq_clear(least);
    flint_free(exponents);
    return positive;
}
