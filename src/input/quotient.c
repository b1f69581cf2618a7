#include "input/quotient.h"

#include <math.h>

#include "model/limits.h"

/* What a pair of terms costs in a product, beside a term in a sum. */
enum { PRODUCT_COST = 2 };

void quotient_init(Quotient *a, const Arithmetic *arithmetic)
{
    fmpq_mpoly_init(a->p, arithmetic->ctx);
    a->r = 0;
}

void quotient_clear(Quotient *a, const Arithmetic *arithmetic)
{
    fmpq_mpoly_clear(a->p, arithmetic->ctx);
}

static bool spend(Arithmetic *arithmetic, double words)
{
    arithmetic->work += words;
    return arithmetic->work <= LIMIT_EXPANSION_WORK ||
           error_set(arithmetic->error, ERROR_INPUT, "multiplying this out would pass the limit of %.0e steps",
                     (double)LIMIT_EXPANSION_WORK);
}

static bool degree_fits(slong degree, Error *error)
{
    return degree <= LIMIT_DEGREE || error_set(error, ERROR_INPUT, "the degree is past the limit of %d", LIMIT_DEGREE);
}

static double monomials_up_to(slong degree, slong n)
{
    double count = 1;
    for (slong k = 1; k <= degree; k++)
        count *= (double)(n + k) / (double)k;
    return count;
}

static slong term_words(const fmpq_mpoly_t a, const fmpq_mpoly_t b, const fmpq_mpoly_ctx_t ctx)
{
    const slong of_a = polynomial_term_words(a, ctx), of_b = polynomial_term_words(b, ctx);
    return FLINT_MAX(of_a, of_b);
}

/* A product of two terms is free. The text bounds their number, and a polynomial that is written out stays readable. */
static bool multiply(fmpq_mpoly_t a, const fmpq_mpoly_t b, Arithmetic *arithmetic)
{
    const fmpq_mpoly_ctx_struct *ctx = arithmetic->ctx;
    const slong degree = fmpq_mpoly_total_degree_si(a, ctx) + fmpq_mpoly_total_degree_si(b, ctx);
    const double pairs = (double)fmpq_mpoly_length(a, ctx) * (double)fmpq_mpoly_length(b, ctx);
    if (!degree_fits(degree, arithmetic->error))
        return false;
    if (pairs > 1) {
        const double terms = fmin(pairs, monomials_up_to(degree, fmpq_mpoly_ctx_nvars(ctx)));
        const slong words = term_words(a, b, ctx);
        const double shorter =
            fmin(fabs((double)fmpz_mpoly_max_bits(a->zpoly)), fabs((double)fmpz_mpoly_max_bits(b->zpoly)));
        if (!polynomial_size_fits(terms, words, arithmetic->error) ||
            !spend(arithmetic, PRODUCT_COST * pairs * (double)words * sqrt(1 + shorter / FLINT_BITS)))
            return false;
    }
    fmpq_mpoly_mul(a, a, b, ctx);
    return polynomial_digits_fit(a, arithmetic->error);
}

static bool multiply_by_norms(fmpq_mpoly_t a, slong count, Arithmetic *arithmetic)
{
    if (count == 0)
        return true;
    fmpq_mpoly_t norm;
    fmpq_mpoly_init(norm, arithmetic->ctx);
    polynomial_set_squared_norm(norm, arithmetic->ctx);
    bool ok = true;
    for (slong k = 0; ok && k < count; k++)
        ok = multiply(a, norm, arithmetic);
    fmpq_mpoly_clear(norm, arithmetic->ctx);
    return ok;
}

bool quotient_add(Quotient *a, Quotient *b, Arithmetic *arithmetic)
{
    const fmpq_mpoly_ctx_struct *ctx = arithmetic->ctx;
    const slong r = FLINT_MAX(a->r, b->r);
    if (!multiply_by_norms(a->p, r - a->r, arithmetic) || !multiply_by_norms(b->p, r - b->r, arithmetic))
        return false;
    a->r = r;
    const slong words = term_words(a->p, b->p, ctx);
    const double terms = (double)(fmpq_mpoly_length(a->p, ctx) + fmpq_mpoly_length(b->p, ctx));
    if (!polynomial_size_fits(terms, words, arithmetic->error) || !spend(arithmetic, terms * (double)words))
        return false;
    fmpq_mpoly_add(a->p, a->p, b->p, ctx);
    return polynomial_digits_fit(a->p, arithmetic->error);
}

bool quotient_multiply(Quotient *a, Quotient *b, Arithmetic *arithmetic)
{
    a->r += b->r;
    return degree_fits(2 * a->r, arithmetic->error) && multiply(a->p, b->p, arithmetic);
}

/* Replaces c |x|^(2k) / |x|^(2r) by |x|^(2r) / (c |x|^(2k)). Nothing else has an inverse. */
static bool invert(Quotient *a, Arithmetic *arithmetic)
{
    const fmpq_mpoly_ctx_struct *ctx = arithmetic->ctx;
    const slong degree = fmpq_mpoly_total_degree_si(a->p, ctx);
    if (degree < 0)
        return error_set(arithmetic->error, ERROR_INPUT, "this divides by zero");
    if (degree > 0 && !arithmetic->divides_by_norm)
        return error_set(arithmetic->error, ERROR_INPUT, "only a constant may divide, as f must be a polynomial");
    fmpq_t factor;
    fmpq_mpoly_t expected;
    fmpq_init(factor);
    fmpq_mpoly_init(expected, ctx);
    fmpq_mpoly_get_term_coeff_fmpq(factor, a->p, 0, ctx);
    fmpq_mpoly_set_fmpq(expected, factor, ctx);
    bool ok = multiply_by_norms(expected, degree / 2, arithmetic);
    if (ok && !fmpq_mpoly_equal(expected, a->p, ctx))
        ok = error_set(arithmetic->error, ERROR_INPUT,
                       "only a constant, or a power of the sum of the squares of all variables, may divide");
    fmpq_inv(factor, factor);
    fmpq_mpoly_set_fmpq(a->p, factor, ctx);
    ok = ok && multiply_by_norms(a->p, a->r, arithmetic);
    a->r = degree / 2;
    fmpq_mpoly_clear(expected, ctx);
    fmpq_clear(factor);
    return ok;
}

bool quotient_divide(Quotient *a, Quotient *b, Arithmetic *arithmetic)
{
    return invert(b, arithmetic) && quotient_multiply(a, b, arithmetic);
}

bool quotient_raise(Quotient *a, slong exponent, Arithmetic *arithmetic)
{
    const fmpq_mpoly_ctx_struct *ctx = arithmetic->ctx;
    if (exponent < 0 && !invert(a, arithmetic))
        return false;
    exponent = FLINT_ABS(exponent);
    if (!degree_fits(exponent * fmpq_mpoly_total_degree_si(a->p, ctx), arithmetic->error))
        return false;
    Quotient power;
    quotient_init(&power, arithmetic);
    fmpq_mpoly_one(power.p, ctx);
    bool ok = true;
    while (ok && exponent > 0) {
        if (exponent % 2 == 0 && fmpq_mpoly_length(a->p, ctx) <= 1) { /* squaring a sum would cost more */
            ok = quotient_multiply(a, a, arithmetic);
            exponent /= 2;
        } else {
            ok = quotient_multiply(&power, a, arithmetic);
            exponent--;
        }
    }
    quotient_clear(a, arithmetic);
    *a = power;
    return ok;
}
