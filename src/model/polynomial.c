#include "model/polynomial.h"

#include <flint/fmpq_vec.h>
#include <stdio.h>
#include <stdlib.h>

#include "model/limits.h"
#include "model/number.h"

fmpq_mpoly_struct *polynomials_create(slong count, const fmpq_mpoly_ctx_t ctx)
{
    fmpq_mpoly_struct *polynomials = flint_malloc(FLINT_MAX(count, 1) * sizeof *polynomials);
    for (slong i = 0; i < count; i++)
        fmpq_mpoly_init(polynomials + i, ctx);
    return polynomials;
}

void polynomials_destroy(fmpq_mpoly_struct *polynomials, slong count, const fmpq_mpoly_ctx_t ctx)
{
    for (slong i = 0; polynomials && i < count; i++)
        fmpq_mpoly_clear(polynomials + i, ctx);
    flint_free(polynomials);
}

static ulong *exponents_create(const fmpq_mpoly_ctx_t ctx)
{
    return flint_calloc(fmpq_mpoly_ctx_nvars(ctx) + 1, sizeof(ulong));
}

/* Fills in the exponents of a term and returns their sum. */
static slong term_exponents(ulong *exponents, const fmpq_mpoly_t p, slong term, const fmpq_mpoly_ctx_t ctx)
{
    fmpq_mpoly_get_term_exp_ui(exponents, p, term, ctx);
    ulong degree = 0;
    for (slong j = 0; j < fmpq_mpoly_ctx_nvars(ctx); j++)
        degree += exponents[j];
    return (slong)degree;
}

static slong words_for(flint_bitcnt_t coefficient_bits, const fmpq_mpoly_ctx_t ctx)
{
    return 3 + fmpq_mpoly_ctx_nvars(ctx) / 8 + (slong)(coefficient_bits / FLINT_BITS);
}

slong polynomial_term_words(const fmpq_mpoly_t p, const fmpq_mpoly_ctx_t ctx)
{
    const flint_bitcnt_t integer_bits = FLINT_ABS(fmpz_mpoly_max_bits(p->zpoly));
    return words_for(integer_bits + fmpq_height_bits(p->content), ctx);
}

bool polynomial_size_fits(double terms, slong term_words, Error *error)
{
    if (terms > LIMIT_TERMS)
        return error_set(error, ERROR_INPUT, "the polynomial would pass the limit of %d terms", LIMIT_TERMS);
    if (terms * (double)term_words * sizeof(ulong) > LIMIT_EXACT_BYTES)
        return error_set(error, ERROR_INPUT, "the polynomial would pass the limit of %d MiB", LIMIT_EXACT_BYTES >> 20);
    return true;
}

static bool too_many_digits(Error *error)
{
    return error_set(error, ERROR_INPUT, "the coefficients, over their common denominator, pass the limit of %d digits",
                     LIMIT_DIGITS);
}

bool polynomial_digits_fit(const fmpq_mpoly_t p, Error *error)
{
    fmpz_t height;
    fmpz_init(height);
    _fmpz_vec_height(height, p->zpoly->coeffs, p->zpoly->length);
    fmpz_mul(height, height, fmpq_numref(p->content));
    const bool fits = number_fits(height) && number_fits(fmpq_denref(p->content));
    fmpz_clear(height);
    return fits || too_many_digits(error);
}

/* Starts p with a content that makes the coefficients integers, so that pushing a term rescales no other. */
static bool begin_terms(fmpq_mpoly_t p, const fmpq *coefficients, slong count, const fmpq_mpoly_ctx_t ctx, Error *error)
{
    fmpq_mpoly_zero(p, ctx);
    fmpq_one(p->content);
    fmpz *denominator = fmpq_denref(p->content);
    bool fits = true;
    for (slong i = 0; fits && i < count; i++) {
        fmpz_lcm(denominator, denominator, fmpq_denref(coefficients + i));
        fits = number_fits(denominator) || too_many_digits(error);
    }
    if (fits && polynomial_size_fits((double)count, words_for(fmpz_bits(denominator), ctx), error))
        return true;
    fmpq_mpoly_zero(p, ctx);
    return false;
}

static void push_term(fmpq_mpoly_t p, const fmpq_t coefficient, const ulong *exponents, const fmpq_mpoly_ctx_t ctx)
{
    fmpz_t integer;
    fmpz_init(integer);
    fmpz_divexact(integer, fmpq_denref(p->content), fmpq_denref(coefficient));
    fmpz_mul(integer, integer, fmpq_numref(coefficient));
    fmpz_mpoly_push_term_fmpz_ui(p->zpoly, integer, exponents, ctx->zctx);
    fmpz_clear(integer);
}

static void end_terms(fmpq_mpoly_t p, const fmpq_mpoly_ctx_t ctx)
{
    fmpq_mpoly_sort_terms(p, ctx);
    fmpq_mpoly_combine_like_terms(p, ctx);
}

bool polynomial_set_linear(fmpq_mpoly_t p, const fmpq *coefficients, const fmpq_mpoly_ctx_t ctx, Error *error)
{
    const slong n = fmpq_mpoly_ctx_nvars(ctx);
    if (!begin_terms(p, coefficients, n, ctx, error))
        return false;
    ulong *exponents = exponents_create(ctx);
    for (slong j = 0; j < n; j++) {
        exponents[j] = 1;
        if (!fmpq_is_zero(coefficients + j))
            push_term(p, coefficients + j, exponents, ctx);
        exponents[j] = 0;
    }
    flint_free(exponents);
    fmpq_mpoly_reduce(p, ctx); /* the terms came in order */
    return polynomial_digits_fit(p, error);
}

bool polynomial_set_affine(fmpq_mpoly_t p, const fmpq *coefficients, const fmpq_mpoly_ctx_t ctx, Error *error)
{
    if (!polynomial_set_linear(p, coefficients, ctx, error))
        return false;
    fmpq_mpoly_add_fmpq(p, p, coefficients + fmpq_mpoly_ctx_nvars(ctx), ctx);
    return polynomial_digits_fit(p, error);
}

void polynomial_get_affine(fmpq *coefficients, const fmpq_mpoly_t p, const fmpq_mpoly_ctx_t ctx)
{
    const slong n = fmpq_mpoly_ctx_nvars(ctx);
    ulong *exponents = exponents_create(ctx);
    for (slong j = 0; j <= n; j++)
        fmpq_zero(coefficients + j);
    for (slong term = 0; term < fmpq_mpoly_length(p, ctx); term++) {
        if (term_exponents(exponents, p, term, ctx) > 1)
            continue;
        slong j = 0;
        while (j < n && !exponents[j])
            j++;
        fmpq_mpoly_get_term_coeff_fmpq(coefficients + j, p, term, ctx);
    }
    flint_free(exponents);
}

void polynomial_set_squared_norm(fmpq_mpoly_t p, const fmpq_mpoly_ctx_t ctx)
{
    ulong *exponents = exponents_create(ctx);
    fmpq_mpoly_zero(p, ctx);
    for (slong j = 0; j < fmpq_mpoly_ctx_nvars(ctx); j++) {
        exponents[j] = 2;
        fmpq_mpoly_push_term_ui_ui(p, 1, exponents, ctx);
        exponents[j] = 0;
    }
    flint_free(exponents);
    end_terms(p, ctx);
}

void polynomial_part(fmpq_mpoly_t part, const fmpq_mpoly_t p, slong degree, const fmpq_mpoly_ctx_t ctx)
{
    ulong *exponents = exponents_create(ctx);
    fmpq_mpoly_t kept;
    fmpq_mpoly_init(kept, ctx);
    fmpq_set(kept->content, p->content);
    for (slong i = 0; i < fmpq_mpoly_length(p, ctx); i++)
        if (term_exponents(exponents, p, i, ctx) == degree)
            fmpz_mpoly_push_term_fmpz_ui(kept->zpoly, p->zpoly->coeffs + i, exponents, ctx->zctx);
    fmpq_mpoly_reduce(kept, ctx);
    fmpq_mpoly_swap(part, kept, ctx);
    fmpq_mpoly_clear(kept, ctx);
    flint_free(exponents);
}

slong polynomial_low_degree(const fmpq_mpoly_t p, const fmpq_mpoly_ctx_t ctx)
{
    ulong *exponents = exponents_create(ctx);
    const slong length = fmpq_mpoly_length(p, ctx);
    const bool graded = fmpq_mpoly_ctx_ord(ctx) != ORD_LEX; /* then the last term has the least degree */
    slong low = -1;
    for (slong i = graded && length ? length - 1 : 0; i < length; i++) {
        const slong degree = term_exponents(exponents, p, i, ctx);
        low = low < 0 ? degree : FLINT_MIN(low, degree);
    }
    flint_free(exponents);
    return low;
}

void polynomial_evaluate(fmpq_t value, const fmpq_mpoly_t p, const fmpq *point, const fmpq_mpoly_ctx_t ctx)
{
    const slong n = fmpq_mpoly_ctx_nvars(ctx);
    fmpq **coordinates = flint_malloc((n + 1) * sizeof(fmpq *));
    for (slong j = 0; j < n; j++)
        coordinates[j] = (fmpq *)point + j;
    if (!fmpq_mpoly_evaluate_all_fmpq(value, p, coordinates, ctx))
        flint_abort(); /* only for a value too large to address, which the limit on degrees excludes */
    flint_free(coordinates);
}

json_t *polynomial_to_json(const fmpq_mpoly_t p, const fmpq_mpoly_ctx_t ctx)
{
    json_t *terms = json_array(), *zero = json_integer(0); /* shared, as most exponents are zero */
    ulong *exponents = exponents_create(ctx);
    fmpq_t coefficient;
    fmpq_init(coefficient);
    for (slong i = 0; i < fmpq_mpoly_length(p, ctx); i++) {
        json_t *list = json_array();
        term_exponents(exponents, p, i, ctx);
        for (slong j = 0; j < fmpq_mpoly_ctx_nvars(ctx); j++)
            json_array_append_new(list, exponents[j] ? json_integer((json_int_t)exponents[j]) : json_incref(zero));
        fmpq_mpoly_get_term_coeff_fmpq(coefficient, p, i, ctx);
        json_array_append_new(terms,
                              json_pack("{soso}", "exponents", list, "coefficient", number_to_json(coefficient)));
    }
    fmpq_clear(coefficient);
    flint_free(exponents);
    json_decref(zero);
    return terms;
}

static bool exponents_from_json(ulong *exponents, slong n, const json_t *list, Error *error)
{
    if (!json_is_array(list) || (slong)json_array_size(list) != n)
        return error_set(error, ERROR_REJECTED, "a term needs \"exponents\", one for each of %ld variables", n);
    ulong degree = 0;
    for (slong j = 0; j < n; j++) {
        const json_t *entry = json_array_get(list, j);
        if (!json_is_integer(entry) || json_integer_value(entry) < 0)
            return error_set(error, ERROR_REJECTED, "an exponent is not a whole number from 0 up");
        exponents[j] = json_integer_value(entry);
        degree += exponents[j];
        if (degree > LIMIT_DEGREE)
            return error_set(error, ERROR_INPUT, "a term's degree is past the limit of %d", LIMIT_DEGREE);
    }
    return true;
}

static bool terms_from_json(fmpq_mpoly_t p, const fmpq *coefficients, const json_t *json, const fmpq_mpoly_ctx_t ctx,
                            Error *error)
{
    const slong count = (slong)json_array_size(json);
    if (!begin_terms(p, coefficients, count, ctx, error))
        return false;
    ulong *exponents = exponents_create(ctx);
    bool ok = true;
    for (slong i = 0; ok && i < count; i++) {
        const json_t *list = json_object_get(json_array_get(json, i), "exponents");
        ok = exponents_from_json(exponents, fmpq_mpoly_ctx_nvars(ctx), list, error);
        if (ok)
            push_term(p, coefficients + i, exponents, ctx);
    }
    flint_free(exponents);
    end_terms(p, ctx);
    return ok;
}

bool polynomial_from_json(fmpq_mpoly_t p, const json_t *json, const fmpq_mpoly_ctx_t ctx, Error *error)
{
    const slong count = (slong)json_array_size(json);
    if (!json_is_array(json))
        return error_set(error, ERROR_REJECTED, "a polynomial must be a list of terms");
    if (!polynomial_size_fits((double)count, words_for(0, ctx), error))
        return false;
    fmpq *coefficients = _fmpq_vec_init(count + 1);
    bool ok = true;
    for (slong i = 0; ok && i < count; i++)
        ok = number_from_json(coefficients + i, json_object_get(json_array_get(json, i), "coefficient"), error);
    ok = ok && terms_from_json(p, coefficients, json, ctx, error);
    _fmpq_vec_clear(coefficients, count + 1);
    return ok;
}

static void print_term(FILE *out, const fmpq_t size, const ulong *exponents, slong n, char *const *variables)
{
    bool started = !fmpq_is_one(size);
    if (started)
        fmpq_fprint(out, size);
    for (slong j = 0; j < n; j++) {
        if (!exponents[j])
            continue;
        fprintf(out, "%s%s", started ? "*" : "", variables[j]);
        if (exponents[j] > 1)
            fprintf(out, "^%lu", exponents[j]);
        started = true;
    }
    if (!started)
        fputc('1', out);
}

char *polynomial_to_text(const fmpq_mpoly_t p, char *const *variables, const fmpq_mpoly_ctx_t ctx)
{
    char *text;
    size_t size;
    FILE *out = open_memstream(&text, &size);
    ulong *exponents = exponents_create(ctx);
    fmpq_t coefficient;
    fmpq_init(coefficient);
    for (slong i = 0; i < fmpq_mpoly_length(p, ctx); i++) {
        fmpq_mpoly_get_term_coeff_fmpq(coefficient, p, i, ctx);
        if (fmpq_sgn(coefficient) < 0)
            fputs(i ? " - " : "-", out);
        else if (i)
            fputs(" + ", out);
        fmpq_abs(coefficient, coefficient);
        term_exponents(exponents, p, i, ctx);
        print_term(out, coefficient, exponents, fmpq_mpoly_ctx_nvars(ctx), variables);
    }
    if (fmpq_mpoly_is_zero(p, ctx))
        fputc('0', out);
    fmpq_clear(coefficient);
    flint_free(exponents);
    fclose(out);
    return text;
}
