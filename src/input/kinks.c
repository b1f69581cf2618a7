#include "input/kinks.h"

#include "model/limits.h"

void kinks_clear(Kinks *kinks)
{
    for (slong k = 0; k < kinks->count; k++)
        quotient_clear(kinks->arguments + k, kinks->arithmetic);
    flint_free(kinks->arguments);
}

/* The variable of a term of degree 1, or the number of variables for a constant term. */
static slong variable_of(const fmpq_mpoly_t p, slong term, const fmpq_mpoly_ctx_t ctx)
{
    const slong n = fmpq_mpoly_ctx_nvars(ctx);
    ulong *exponents = flint_malloc(n * sizeof(ulong));
    fmpq_mpoly_get_term_exp_ui(exponents, p, term, ctx);
    slong j = 0;
    while (j < n && !exponents[j])
        j++;
    flint_free(exponents);
    return j;
}

slong kinks_term(fmpq_t factor, const Quotient *a, slong position, const Arithmetic *arithmetic)
{
    fmpq_mpoly_get_term_coeff_fmpq(factor, a->kinks, position, arithmetic->kink_ctx);
    return variable_of(a->kinks, position, arithmetic->kink_ctx);
}

/* Whether a = factor b, where neither is zero. FLINT holds a polynomial as a content times a primitive part. */
static bool is_multiple(fmpq_t factor, const Quotient *a, const Quotient *b, const Arithmetic *arithmetic)
{
    if (!fmpz_mpoly_equal(a->p->zpoly, b->p->zpoly, arithmetic->ctx->zctx) ||
        !fmpz_mpoly_equal(a->kinks->zpoly, b->kinks->zpoly, arithmetic->kink_ctx->zctx))
        return false;
    const bool by_kinks = fmpq_is_zero(b->p->content);
    fmpq_div(factor, by_kinks ? a->kinks->content : a->p->content, by_kinks ? b->kinks->content : b->p->content);
    fmpq_t expected;
    fmpq_init(expected);
    fmpq_mul(expected, factor, b->kinks->content);
    const bool same = fmpq_equal(expected, a->kinks->content);
    fmpq_clear(expected);
    return same;
}

/* Finds or adds the term k with e = factor e_k. Returns -1 past the limit. */
static slong find_term(fmpq_t factor, const Quotient *e, Kinks *kinks)
{
    for (slong k = 0; k < kinks->count; k++)
        if (is_multiple(factor, e, kinks->arguments + k, kinks->arithmetic))
            return k;
    if (kinks->count == LIMIT_WALLS)
        return -1;
    kinks->arguments = flint_realloc(kinks->arguments, (kinks->count + 1) * sizeof(Quotient));
    quotient_init(kinks->arguments + kinks->count, kinks->arithmetic);
    quotient_set(kinks->arguments + kinks->count, e, kinks->arithmetic);
    fmpq_one(factor);
    return kinks->count++;
}

/* Replaces e by max(0, e). With e = c e_k this is c lambda_k for c > 0, and e - c lambda_k for c < 0. */
static bool positive_part(Quotient *e, Kinks *kinks)
{
    Arithmetic *arithmetic = kinks->arithmetic;
    if (!quotient_is_piecewise_affine(e, arithmetic))
        return error_set(arithmetic->error, ERROR_INPUT,
                         "min, max, abs and sat take only affine terms, as in max(0, 2*x - y + 1), and each other");
    if (quotient_is_constant(e, arithmetic)) {
        if (fmpq_sgn(e->p->content) < 0)
            fmpq_mpoly_zero(e->p, arithmetic->ctx);
        return true;
    }
    fmpq_t factor;
    Quotient term;
    fmpq_init(factor);
    quotient_init(&term, arithmetic);
    const slong k = find_term(factor, e, kinks);
    bool ok = k >= 0 || error_set(arithmetic->error, ERROR_INPUT,
                                  "min, max, abs and sat give more than the limit of %d contacts", LIMIT_WALLS);
    if (ok) {
        if (fmpq_sgn(factor) > 0)
            quotient_set(e, &term, arithmetic);
        fmpq_abs(factor, factor);
        fmpq_mpoly_gen(term.kinks, k, arithmetic->kink_ctx);
        quotient_scale(&term, factor, arithmetic);
        ok = quotient_add(e, &term, arithmetic);
    }
    quotient_clear(&term, arithmetic);
    fmpq_clear(factor);
    return ok;
}

/* Whether max(a, b) is better written from b. Zero comes first, so that max(0, e) is one term as it was typed. Then
 * comes the one with the larger constant, which as a rule leaves the term idle at the origin. */
static bool second_is_base(const Quotient *a, const Quotient *b, const Arithmetic *arithmetic)
{
    if (quotient_is_constant(a, arithmetic) && fmpq_is_zero(a->p->content))
        return false;
    if (quotient_is_constant(b, arithmetic) && fmpq_is_zero(b->p->content))
        return true;
    fmpq_mpoly_t constants;
    fmpq_mpoly_init(constants, arithmetic->ctx);
    fmpq_mpoly_sub(constants, b->p, a->p, arithmetic->ctx);
    polynomial_part(constants, constants, 0, arithmetic->ctx);
    const bool larger = fmpq_sgn(constants->content) > 0;
    fmpq_mpoly_clear(constants, arithmetic->ctx);
    return larger;
}

/* max(a, b) = a + max(0, b - a) */
bool kinks_max(Quotient *a, Quotient *b, Kinks *kinks)
{
    Arithmetic *arithmetic = kinks->arithmetic;
    if (second_is_base(a, b, arithmetic)) {
        const Quotient first = *a;
        *a = *b;
        *b = first;
    }
    Quotient base;
    quotient_init(&base, arithmetic);
    quotient_set(&base, a, arithmetic);
    const bool ok =
        quotient_subtract(b, &base, arithmetic) && positive_part(b, kinks) && quotient_add(a, b, arithmetic);
    quotient_clear(&base, arithmetic);
    return ok;
}

/* min(a, b) = -max(-a, -b) */
bool kinks_min(Quotient *a, Quotient *b, Kinks *kinks)
{
    quotient_negate(a, kinks->arithmetic);
    quotient_negate(b, kinks->arithmetic);
    const bool ok = kinks_max(a, b, kinks);
    quotient_negate(a, kinks->arithmetic);
    return ok;
}

/* |a| = 2 max(0, a) - a */
bool kinks_abs(Quotient *a, Kinks *kinks)
{
    const fmpq two = {2, 1};
    Quotient whole;
    quotient_init(&whole, kinks->arithmetic);
    quotient_set(&whole, a, kinks->arithmetic);
    bool ok = positive_part(a, kinks);
    quotient_scale(a, &two, kinks->arithmetic);
    ok = ok && quotient_subtract(a, &whole, kinks->arithmetic);
    quotient_clear(&whole, kinks->arithmetic);
    return ok;
}

/* sat(a) = a - max(0, a - 1) + max(0, -a - 1) */
bool kinks_sat(Quotient *a, Kinks *kinks)
{
    Arithmetic *arithmetic = kinks->arithmetic;
    Quotient above, below;
    quotient_init(&above, arithmetic);
    quotient_init(&below, arithmetic);
    quotient_set(&above, a, arithmetic);
    quotient_set(&below, a, arithmetic);
    quotient_negate(&below, arithmetic);
    fmpq_mpoly_sub_si(above.p, above.p, 1, arithmetic->ctx);
    fmpq_mpoly_sub_si(below.p, below.p, 1, arithmetic->ctx);
    const bool ok = positive_part(&above, kinks) && positive_part(&below, kinks) &&
                    quotient_subtract(a, &above, arithmetic) && quotient_add(a, &below, arithmetic);
    quotient_clear(&below, arithmetic);
    quotient_clear(&above, arithmetic);
    return ok;
}
