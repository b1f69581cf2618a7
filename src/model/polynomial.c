#include "model/polynomial.h"

#include <ctype.h>
#include <flint/fmpq_vec.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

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

double binomial(slong n, slong k)
{
    double value = k >= 0 && k <= n;
    k = FLINT_MIN(k, n - k);
    for (slong i = 1; i <= k; i++)
        value *= (double)(n - k + i) / (double)i;
    return round(value);
}

/* A power e of a sum of t terms has at most  t + e - 1 choose e  terms. */
static bool composition_fits(const fmpq_mpoly_t p, const fmpq_mpoly_struct *values, const fmpq_mpoly_ctx_t ctx,
                             const fmpq_mpoly_ctx_t result_ctx, Error *error)
{
    ulong *exponents = exponents_create(ctx);
    double work = 0, all_terms = 0, most_bits = 0;
    slong degree = 0;
    for (slong t = 0; t < fmpq_mpoly_length(p, ctx); t++) {
        double terms = 1, bits = (double)polynomial_term_words(p, ctx) * FLINT_BITS;
        slong term_degree = 0;
        fmpq_mpoly_get_term_exp_ui(exponents, p, t, ctx);
        for (slong j = 0; j < fmpq_mpoly_ctx_nvars(ctx); j++) {
            const slong e = (slong)exponents[j];
            if (e == 0)
                continue;
            terms *= binomial(fmpq_mpoly_length(values + j, result_ctx) + e - 1, e);
            bits += (double)e * (double)(FLINT_ABS(fmpz_mpoly_max_bits(values[j].zpoly)) +
                                         (slong)fmpq_height_bits(values[j].content));
            term_degree += e * fmpq_mpoly_total_degree_si(values + j, result_ctx);
        }
        all_terms += terms;
        work += terms * bits / FLINT_BITS;
        most_bits = fmax(most_bits, bits);
        degree = FLINT_MAX(degree, term_degree);
    }
    flint_free(exponents);
    const double monomials = binomial(fmpq_mpoly_ctx_nvars(result_ctx) + degree, degree);
    return polynomial_size_fits(fmin(all_terms, monomials), (slong)(most_bits / FLINT_BITS), error) &&
           (work <= LIMIT_EXPANSION_WORK ||
            error_set(error, ERROR_INPUT, "multiplying the field out would pass the limit of %.0e steps",
                      (double)LIMIT_EXPANSION_WORK));
}

bool polynomial_compose(fmpq_mpoly_t result, const fmpq_mpoly_t p, const fmpq_mpoly_struct *values,
                        const fmpq_mpoly_ctx_t ctx, const fmpq_mpoly_ctx_t result_ctx, Error *error)
{
    if (!composition_fits(p, values, ctx, result_ctx, error))
        return false;
    const slong count = fmpq_mpoly_ctx_nvars(ctx);
    fmpq_mpoly_struct **pointers = flint_malloc(count * sizeof(fmpq_mpoly_struct *));
    for (slong j = 0; j < count; j++)
        pointers[j] = (fmpq_mpoly_struct *)values + j;
    const bool done = fmpq_mpoly_compose_fmpq_mpoly(result, p, pointers, ctx, result_ctx);
    flint_free(pointers);
    return done || error_set(error, ERROR_INPUT, "the field is too large to multiply out");
}

fmpq_mpoly_struct *polynomials_from_rows(const fmpq_mat_t rows, const fmpq_mpoly_ctx_t ctx)
{
    const slong last = fmpq_mat_ncols(rows) - 1;
    fmpq_mpoly_struct *polynomials = polynomials_create(fmpq_mat_nrows(rows), ctx);
    ulong *exponents = exponents_create(ctx);
    for (slong i = 0; i < fmpq_mat_nrows(rows); i++) {
        for (slong j = 0; j <= last; j++) {
            exponents[j] = j < last;
            if (!fmpq_is_zero(fmpq_mat_entry(rows, i, j)))
                fmpq_mpoly_push_term_fmpq_ui(polynomials + i, fmpq_mat_entry(rows, i, j), exponents, ctx);
            exponents[j] = 0;
        }
        end_terms(polynomials + i, ctx);
    }
    flint_free(exponents);
    return polynomials;
}

void polynomial_add_product(fmpq_mpoly_t sum, const fmpq_mat_t matrix, slong row, const fmpq_mpoly_struct *vector,
                            const fmpq_mpoly_ctx_t ctx)
{
    fmpq_mpoly_t term;
    fmpq_mpoly_init(term, ctx);
    for (slong j = 0; j < fmpq_mat_ncols(matrix); j++)
        if (!fmpq_is_zero(fmpq_mat_entry(matrix, row, j))) {
            fmpq_mpoly_scalar_mul_fmpq(term, vector + j, fmpq_mat_entry(matrix, row, j), ctx);
            fmpq_mpoly_add(sum, sum, term, ctx);
        }
    fmpq_mpoly_clear(term, ctx);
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

/* A text that is being read as a sum of terms. */
typedef struct {
    const char *at;
    char *const *variables;
    slong n;
    Error *error;
} Scan;

/* Moves past the character, if it comes next. */
static bool scan_take(Scan *scan, char c)
{
    scan->at += strspn(scan->at, " ");
    const bool found = *scan->at == c;
    scan->at += found;
    return found;
}

static bool scan_number(fmpq *product, Scan *scan)
{
    fmpq_t value;
    fmpq_init(value);
    bool ok = number_scan(value, &scan->at, scan->error);
    fmpq_mul(product, product, value);
    if (ok && scan_take(scan, '/')) {
        ok = number_scan(value, &scan->at, scan->error) &&
             (!fmpq_is_zero(value) || error_set(scan->error, ERROR_INPUT, "it divides by zero"));
        if (ok)
            fmpq_div(product, product, value);
    }
    fmpq_clear(value);
    return ok &&
           ((number_fits(fmpq_numref(product)) && number_fits(fmpq_denref(product))) || too_many_digits(scan->error));
}

/* Gives the exponent that it added, or -1. */
static slong scan_power(ulong *exponents, Scan *scan)
{
    const size_t length = variable_name_length(scan->at);
    slong j = 0, exponent = 1;
    while (j < scan->n && (strncmp(scan->variables[j], scan->at, length) != 0 || scan->variables[j][length]))
        j++;
    if (j == scan->n) {
        error_set(scan->error, ERROR_INPUT, "expected a number or a variable at '%.32s'", scan->at);
        return -1;
    }
    scan->at += length;
    if (*scan->at == '^' && isdigit((unsigned char)scan->at[1])) {
        char *end;
        const long given = strtol(scan->at + 1, &end, 10);
        exponent = FLINT_MIN(given, LIMIT_DEGREE + 1);
        scan->at = end;
    }
    exponents[j] += exponent;
    return exponent;
}

/* Multiplies the coefficient by the term's own. */
static bool scan_term(fmpq *coefficient, ulong *exponents, Scan *scan)
{
    slong degree = 0;
    memset(exponents, 0, scan->n * sizeof *exponents);
    do {
        scan->at += strspn(scan->at, " ");
        const bool is_number = isdigit((unsigned char)*scan->at);
        const slong added = is_number ? 0 : scan_power(exponents, scan);
        if (added < 0 || (is_number && !scan_number(coefficient, scan)))
            return false;
        if ((degree += added) > LIMIT_DEGREE)
            return error_set(scan->error, ERROR_INPUT, "a term is past the limit of degree %d", LIMIT_DEGREE);
    } while (scan_take(scan, '*'));
    return true;
}

/* Reads all terms into `coefficients`, and pushes them on p unless that is NULL. Gives their number, or -1. */
static slong scan_terms(fmpq_mpoly_struct *p, fmpq *coefficients, Scan *scan, const fmpq_mpoly_ctx_t ctx)
{
    ulong *exponents = exponents_create(ctx);
    slong count = 0;
    bool ok = true, negative = scan_take(scan, '-');
    do {
        fmpq_set_si(coefficients + count, negative ? -1 : 1, 1);
        ok = scan_term(coefficients + count, exponents, scan);
        if (ok && p)
            push_term(p, coefficients + count, exponents, ctx);
        count++;
        negative = scan_take(scan, '-');
    } while (ok && (negative || scan_take(scan, '+')));
    flint_free(exponents);
    return ok ? count : -1;
}

/* The first pass finds the common denominator. */
bool polynomial_scan(fmpq_mpoly_t p, const char **text, char *const *variables, const fmpq_mpoly_ctx_t ctx,
                     Error *error)
{
    slong most = 1;
    for (const char *at = *text; (at = strpbrk(at, "+-")); at++)
        most++;
    if (!polynomial_size_fits((double)(most - 1), 1, error))
        return false;
    Scan first = {*text, variables, fmpq_mpoly_ctx_nvars(ctx), error}, second = first;
    fmpq *coefficients = _fmpq_vec_init(most);
    const slong count = scan_terms(NULL, coefficients, &first, ctx);
    const bool ok = count > 0 && begin_terms(p, coefficients, count, ctx, error);
    if (ok) {
        scan_terms(p, coefficients, &second, ctx);
        end_terms(p, ctx);
        *text = second.at;
    }
    _fmpq_vec_clear(coefficients, most);
    return ok && polynomial_digits_fit(p, error);
}

size_t variable_name_length(const char *text)
{
    static const char letters[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_0123456789";
    return isdigit((unsigned char)*text) ? 0 : strspn(text, letters);
}
