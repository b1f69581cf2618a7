#include "input/quotient.h"

#include <math.h>

#include "model/limits.h"

/* What a pair of terms costs in a product, beside a term in a sum. */
enum { PRODUCT_COST = 2 };

void arithmetic_init(Arithmetic *arithmetic, const fmpq_mpoly_ctx_t ctx, Error *error)
{
    *arithmetic = (Arithmetic){.ctx = ctx, .error = error};
    fmpq_mpoly_ctx_init(arithmetic->kink_ctx, LIMIT_WALLS, ORD_LEX);
    fmpq_mpoly_init(arithmetic->divisors, ctx);
}

void arithmetic_clear(Arithmetic *arithmetic)
{
    fmpq_mpoly_clear(arithmetic->divisors, arithmetic->ctx);
    fmpq_mpoly_ctx_clear(arithmetic->kink_ctx);
}

bool arithmetic_spend(Arithmetic *arithmetic, double words)
{
    arithmetic->work += words;
    return arithmetic->work <= LIMIT_EXPANSION_WORK ||
           error_set(arithmetic->error, ERROR_INPUT, "multiplying this out would pass the limit of %.0e steps",
                     (double)LIMIT_EXPANSION_WORK);
}

void quotient_init(Quotient *a, const Arithmetic *arithmetic)
{
    fmpq_mpoly_init(a->p, arithmetic->ctx);
    fmpq_mpoly_init(a->q, arithmetic->ctx);
    fmpq_mpoly_init(a->kinks, arithmetic->kink_ctx);
}

void quotient_clear(Quotient *a, const Arithmetic *arithmetic)
{
    fmpq_mpoly_clear(a->kinks, arithmetic->kink_ctx);
    fmpq_mpoly_clear(a->q, arithmetic->ctx);
    fmpq_mpoly_clear(a->p, arithmetic->ctx);
}

void quotient_set(Quotient *a, const Quotient *b, const Arithmetic *arithmetic)
{
    fmpq_mpoly_set(a->p, b->p, arithmetic->ctx);
    fmpq_mpoly_set(a->q, b->q, arithmetic->ctx);
    fmpq_mpoly_set(a->kinks, b->kinks, arithmetic->kink_ctx);
}

void quotient_negate(Quotient *a, const Arithmetic *arithmetic)
{
    fmpq_mpoly_neg(a->p, a->p, arithmetic->ctx);
    fmpq_mpoly_neg(a->kinks, a->kinks, arithmetic->kink_ctx);
}

void quotient_scale(Quotient *a, const fmpq_t factor, const Arithmetic *arithmetic)
{
    fmpq_mpoly_scalar_mul_fmpq(a->p, a->p, factor, arithmetic->ctx);
    fmpq_mpoly_scalar_mul_fmpq(a->kinks, a->kinks, factor, arithmetic->kink_ctx);
}

static slong terms_of(const fmpq_mpoly_t p)
{
    return p->zpoly->length;
}

bool quotient_is_constant(const Quotient *a, const Arithmetic *arithmetic)
{
    return !terms_of(a->q) && !terms_of(a->kinks) && fmpq_mpoly_is_fmpq(a->p, arithmetic->ctx);
}

bool quotient_is_piecewise_affine(const Quotient *a, const Arithmetic *arithmetic)
{
    return !terms_of(a->q) && fmpq_mpoly_total_degree_si(a->p, arithmetic->ctx) <= 1;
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

/* The number of monomials of the degrees that a b may have, in the variables that occur. */
static double monomials_of_product(const fmpq_mpoly_t a, const fmpq_mpoly_t b, const fmpq_mpoly_ctx_t ctx)
{
    const slong n = fmpq_mpoly_ctx_nvars(ctx);
    slong *degrees = flint_malloc(2 * n * sizeof(slong)), used = 0;
    fmpq_mpoly_degrees_si(degrees, a, ctx);
    fmpq_mpoly_degrees_si(degrees + n, b, ctx);
    for (slong j = 0; j < n; j++)
        used += degrees[j] > 0 || degrees[n + j] > 0;
    flint_free(degrees);
    const slong low = polynomial_low_degree(a, ctx) + polynomial_low_degree(b, ctx);
    const slong high = fmpq_mpoly_total_degree_si(a, ctx) + fmpq_mpoly_total_degree_si(b, ctx);
    return monomials_up_to(high, used) - (low ? monomials_up_to(low - 1, used) : 0);
}

static slong term_words(const fmpq_mpoly_t a, const fmpq_mpoly_t b, const fmpq_mpoly_ctx_t ctx)
{
    const slong of_a = polynomial_term_words(a, ctx), of_b = polynomial_term_words(b, ctx);
    return FLINT_MAX(of_a, of_b);
}

/* Only a bound is known before the product is formed, and the message says so. */
static bool product_fits(const fmpq_mpoly_t a, const fmpq_mpoly_t b, Arithmetic *arithmetic)
{
    const double pairs = (double)terms_of(a) * (double)terms_of(b);
    const double terms = pairs > 1000 ? fmin(pairs, monomials_of_product(a, b, arithmetic->ctx)) : pairs;
    const slong words = term_words(a, b, arithmetic->ctx);
    const double shorter =
        fmin(fabs((double)fmpz_mpoly_max_bits(a->zpoly)), fabs((double)fmpz_mpoly_max_bits(b->zpoly)));
    if (terms > LIMIT_TERMS)
        return error_set(arithmetic->error, ERROR_INPUT, "a product here may have %.0f terms, past the limit of %d",
                         terms, LIMIT_TERMS);
    return polynomial_size_fits(terms, words, arithmetic->error) &&
           arithmetic_spend(arithmetic, PRODUCT_COST * pairs * (double)words * sqrt(1 + shorter / FLINT_BITS));
}

/* A product of two terms is free. The text bounds their number, and a polynomial that is written out stays readable. */
static bool multiply(fmpq_mpoly_t a, const fmpq_mpoly_t b, Arithmetic *arithmetic)
{
    const fmpq_mpoly_ctx_struct *ctx = arithmetic->ctx;
    if (!degree_fits(fmpq_mpoly_total_degree_si(a, ctx) + fmpq_mpoly_total_degree_si(b, ctx), arithmetic->error) ||
        (terms_of(a) * terms_of(b) > 1 && !product_fits(a, b, arithmetic)))
        return false;
    fmpq_mpoly_mul(a, a, b, ctx);
    return polynomial_digits_fit(a, arithmetic->error);
}

/* The product of two denominators, in which zero stands for 1. */
static bool multiply_denominators(fmpq_mpoly_t a, const fmpq_mpoly_t b, Arithmetic *arithmetic)
{
    if (terms_of(a))
        return !terms_of(b) || multiply(a, b, arithmetic);
    fmpq_mpoly_set(a, b, arithmetic->ctx);
    return true;
}

bool arithmetic_include(Arithmetic *arithmetic, fmpq_mpoly_t multiple, const fmpq_mpoly_t factor)
{
    const fmpq_mpoly_ctx_struct *ctx = arithmetic->ctx;
    if (!terms_of(multiple) || !terms_of(factor))
        return multiply_denominators(multiple, factor, arithmetic);
    if (fmpq_mpoly_equal(multiple, factor, ctx))
        return true;
    fmpq_mpoly_t missing;
    fmpq_mpoly_init(missing, ctx);
    bool ok = product_fits(multiple, factor, arithmetic);
    if (ok && !(fmpq_mpoly_gcd(missing, multiple, factor, ctx) && fmpq_mpoly_divides(missing, factor, missing, ctx)))
        ok = error_set(arithmetic->error, ERROR_INPUT, "the denominators are too large for a common one");
    ok = ok && multiply(multiple, missing, arithmetic);
    fmpq_mpoly_clear(missing, ctx);
    return ok;
}

bool quotient_extend(Quotient *a, const fmpq_mpoly_t q, Arithmetic *arithmetic)
{
    const fmpq_mpoly_ctx_struct *ctx = arithmetic->ctx;
    if (fmpq_mpoly_equal(a->q, q, ctx))
        return true;
    if (terms_of(a->q))
        fmpq_mpoly_div(a->q, q, a->q, ctx);
    const bool ok = multiply(a->p, terms_of(a->q) ? a->q : q, arithmetic);
    fmpq_mpoly_set(a->q, q, ctx);
    return ok;
}

static bool share_denominator(Quotient *a, Quotient *b, Arithmetic *arithmetic)
{
    fmpq_mpoly_t q;
    fmpq_mpoly_init(q, arithmetic->ctx);
    const bool ok = arithmetic_include(arithmetic, q, a->q) && arithmetic_include(arithmetic, q, b->q) &&
                    quotient_extend(a, q, arithmetic) && quotient_extend(b, q, arithmetic);
    fmpq_mpoly_clear(q, arithmetic->ctx);
    return ok;
}

static bool add(fmpq_mpoly_t a, const fmpq_mpoly_t b, const fmpq_mpoly_ctx_t ctx, Arithmetic *arithmetic)
{
    if (!terms_of(b))
        return true;
    const slong words = term_words(a, b, ctx);
    const double terms = (double)(terms_of(a) + terms_of(b));
    if (!arithmetic_spend(arithmetic, terms * (double)words))
        return false;
    fmpq_mpoly_add(a, a, b, ctx);
    return polynomial_size_fits((double)terms_of(a), words, arithmetic->error) &&
           polynomial_digits_fit(a, arithmetic->error);
}

bool quotient_add(Quotient *a, Quotient *b, Arithmetic *arithmetic)
{
    return share_denominator(a, b, arithmetic) && add(a->p, b->p, arithmetic->ctx, arithmetic) &&
           add(a->kinks, b->kinks, arithmetic->kink_ctx, arithmetic);
}

bool quotient_subtract(Quotient *a, Quotient *b, Arithmetic *arithmetic)
{
    quotient_negate(b, arithmetic);
    return quotient_add(a, b, arithmetic);
}

static bool refuse_kinks(Arithmetic *arithmetic)
{
    if (arithmetic->varied && arithmetic->symbols)
        return error_set(arithmetic->error, ERROR_INPUT,
                         "%s multiplies min, max, abs or sat, so it moves the push of the walls between their pieces; "
                         "a map cannot vary it",
                         arithmetic->varied);
    return error_set(arithmetic->error, ERROR_INPUT,
                     "min, max, abs and sat may be added, nested and multiplied by constants, as in "
                     "2*max(0, x - 1) - abs(y), but a product, power or quotient like x*abs(x) is not supported");
}

bool quotient_multiply(Quotient *a, Quotient *b, Arithmetic *arithmetic)
{
    if (!terms_of(a->kinks) && !terms_of(b->kinks))
        return multiply(a->p, b->p, arithmetic) && multiply_denominators(a->q, b->q, arithmetic);
    if (quotient_is_constant(a, arithmetic)) {
        const Quotient constant = *a;
        *a = *b;
        *b = constant;
    }
    if (!quotient_is_constant(b, arithmetic))
        return refuse_kinks(arithmetic);
    quotient_scale(a, b->p->content, arithmetic);
    return polynomial_digits_fit(a->p, arithmetic->error) && polynomial_digits_fit(a->kinks, arithmetic->error);
}

static bool check_power_of_norm(const fmpq_mpoly_t monic, Arithmetic *arithmetic)
{
    const fmpq_mpoly_ctx_struct *ctx = arithmetic->ctx;
    fmpq_mpoly_t norm, power;
    fmpq_mpoly_init(norm, ctx);
    fmpq_mpoly_init(power, ctx);
    polynomial_set_squared_norm(norm, ctx);
    bool ok = true;
    for (slong k = fmpq_mpoly_total_degree_si(monic, ctx) / 2; ok && k > 0; k--)
        ok = multiply_denominators(power, norm, arithmetic);
    fmpq_mpoly_sub(power, power, monic, ctx);
    if (ok && terms_of(power))
        ok = error_set(arithmetic->error, ERROR_INPUT,
                       "only a constant, or a power of the sum of the squares of all variables, may divide");
    fmpq_mpoly_clear(power, ctx);
    fmpq_mpoly_clear(norm, ctx);
    return ok;
}

static bool invert(Quotient *a, Arithmetic *arithmetic)
{
    const fmpq_mpoly_ctx_struct *ctx = arithmetic->ctx;
    if (terms_of(a->kinks))
        return refuse_kinks(arithmetic);
    if (!terms_of(a->p))
        return error_set(arithmetic->error, ERROR_INPUT, "this divides by zero%s",
                         arithmetic->varied ? " at the centre, so a denominator vanishes in the box" : "");
    if (!terms_of(a->q))
        fmpq_mpoly_one(a->q, ctx);
    fmpq_mpoly_swap(a->p, a->q, ctx);
    fmpq_t leading;
    fmpq_init(leading);
    fmpq_mpoly_get_term_coeff_fmpq(leading, a->q, 0, ctx);
    fmpq_mpoly_scalar_div_fmpq(a->p, a->p, leading, ctx);
    fmpq_mpoly_scalar_div_fmpq(a->q, a->q, leading, ctx);
    fmpq_clear(leading);
    if (fmpq_mpoly_total_degree_si(a->q, ctx) == 0) {
        fmpq_mpoly_zero(a->q, ctx);
        return true;
    }
    return arithmetic->divides_by_norm ? check_power_of_norm(a->q, arithmetic)
                                       : arithmetic_include(arithmetic, arithmetic->divisors, a->q);
}

bool quotient_divide(Quotient *a, Quotient *b, Arithmetic *arithmetic)
{
    return invert(b, arithmetic) && quotient_multiply(a, b, arithmetic);
}

bool quotient_raise(Quotient *a, slong exponent, Arithmetic *arithmetic)
{
    const fmpq_mpoly_ctx_struct *ctx = arithmetic->ctx;
    if (terms_of(a->kinks))
        return refuse_kinks(arithmetic);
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
        if (exponent % 2 == 0 && terms_of(a->p) <= 1 && terms_of(a->q) <= 1) { /* squaring a sum would cost more */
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
