#include "model/number.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "model/limits.h"

#define DIGITS "0123456789"

bool number_fits(const fmpz_t integer)
{
    if (fmpz_sizeinbase(integer, 10) <= LIMIT_DIGITS) /* which may count one digit too many */
        return true;
    fmpz_t bound;
    fmpz_init_set_ui(bound, 10);
    fmpz_pow_ui(bound, bound, LIMIT_DIGITS);
    const bool fits = fmpz_cmpabs(integer, bound) < 0;
    fmpz_clear(bound);
    return fits;
}

static bool too_many_digits(Error *error)
{
    return error_set(error, ERROR_INPUT, "a number has more than the limit of %d digits", LIMIT_DIGITS);
}

bool number_divide(fmpq *value, const fmpq *divisor, Error *error)
{
    if (fmpq_is_zero(divisor))
        return error_set(error, ERROR_REJECTED, "this divides by zero");
    if (!fmpq_is_one(divisor))
        fmpq_div(value, value, divisor);
    return (number_fits(fmpq_numref(value)) && number_fits(fmpq_denref(value))) || too_many_digits(error);
}

/* Reads "e-3" if it is there. strtol saturates, so a long exponent stays past the limit. */
static long scan_exponent(const char **text)
{
    const char *start = *text;
    if ((*start != 'e' && *start != 'E') || !strspn(start + 1 + (start[1] == '+' || start[1] == '-'), DIGITS))
        return 0;
    char *end;
    const long exponent = strtol(start + 1, &end, 10);
    *text = end;
    return exponent;
}

static void scale_by_power_of_ten(fmpq_t value, long exponent)
{
    fmpz_t power;
    fmpz_init_set_ui(power, 10);
    fmpz_pow_ui(power, power, labs(exponent));
    if (exponent < 0)
        fmpq_div_fmpz(value, value, power);
    else
        fmpq_mul_fmpz(value, value, power);
    fmpz_clear(power);
}

bool number_scan(fmpq_t value, const char **text, Error *error)
{
    const char *start = *text;
    const size_t whole = strspn(start, DIGITS);
    const char *fraction = start + whole + (start[whole] == '.');
    const size_t decimals = strspn(fraction, DIGITS);
    if (whole + decimals == 0)
        return error_set(error, ERROR_REJECTED, "'%.40s' is not a number", start);
    if (whole + decimals > LIMIT_DIGITS)
        return too_many_digits(error);
    const char *end = fraction + decimals;
    const long exponent = scan_exponent(&end);
    if (exponent > LIMIT_EXPONENT || exponent < -LIMIT_EXPONENT)
        return error_set(error, ERROR_INPUT, "the exponent of %.*s is past the limit of %d",
                         (int)FLINT_MIN(end - start, 40), start, LIMIT_EXPONENT);
    char digits[LIMIT_DIGITS + 1];
    *(char *)mempcpy(mempcpy(digits, start, whole), fraction, decimals) = '\0';
    fmpz_set_str(fmpq_numref(value), digits, 10);
    fmpz_one(fmpq_denref(value));
    if (exponent != (long)decimals)
        scale_by_power_of_ten(value, exponent - (long)decimals);
    *text = end;
    return true;
}

/* [-]DECIMAL[/DECIMAL] */
static bool parse_text(fmpq *value, const char *text, Error *error)
{
    const char *at = text + (*text == '-');
    fmpq_t divisor;
    fmpq_init(divisor);
    fmpq_one(divisor);
    bool ok = number_scan(value, &at, error);
    if (ok && *at == '/') {
        at++;
        ok = number_scan(divisor, &at, error);
    }
    if (ok && *at)
        ok = error_set(error, ERROR_REJECTED, "'%.40s' is not a number; write it like 3, -24/25, 0.1 or 1e-3", text);
    ok = ok && number_divide(value, divisor, error);
    if (*text == '-')
        fmpq_neg(value, value);
    fmpq_clear(divisor);
    return ok;
}

bool number_parse(fmpq_t value, const char *text, Error *error)
{
    if (parse_text(value, text, error))
        return true;
    error->kind = ERROR_INPUT;
    return false;
}

json_t *number_to_json(const fmpq_t value)
{
    char *text = fmpq_get_str(NULL, 10, value);
    json_t *json = json_string_nocheck(text);
    flint_free(text);
    return json;
}

bool number_from_json(fmpq *value, const json_t *json, Error *error)
{
    if (json_is_string(json))
        return parse_text(value, json_string_value(json), error);
    if (!json_is_integer(json))
        return error_set(error, ERROR_REJECTED, "expected an exact number, such as \"-24/25\"");
    fmpz_set_si(fmpq_numref(value), json_integer_value(json));
    fmpz_one(fmpq_denref(value));
    return true;
}

json_t *numbers_to_json(const fmpq *values, slong count)
{
    json_t *json = json_array();
    for (slong i = 0; i < count; i++)
        json_array_append_new(json, number_to_json(values + i));
    return json;
}

bool numbers_from_json(fmpq *values, slong count, const json_t *json, Error *error)
{
    if (!json_is_array(json) || (slong)json_array_size(json) != count)
        return error_set(error, ERROR_REJECTED, "expected a list of %ld numbers", count);
    for (slong i = 0; i < count; i++)
        if (!number_from_json(values + i, json_array_get(json, i), error))
            return false;
    return true;
}

void number_set_double(fmpq_t value, double x)
{
    enum { MANTISSA_BITS = 53 };
    int exponent;
    fmpz_set_d(fmpq_numref(value), ldexp(frexp(x, &exponent), MANTISSA_BITS));
    fmpz_one(fmpq_denref(value));
    if (exponent >= MANTISSA_BITS)
        fmpq_mul_2exp(value, value, exponent - MANTISSA_BITS);
    else
        fmpq_div_2exp(value, value, MANTISSA_BITS - exponent);
}
