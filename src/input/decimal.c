#include "input/decimal.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "input/typed.h"

#define DIGITS "0123456789"

enum { WORD_DIGITS = 18 };

static const slong powers[WORD_DIGITS + 1] = {1,
                                              10,
                                              100,
                                              1000,
                                              10000,
                                              100000,
                                              1000000,
                                              10000000,
                                              100000000,
                                              1000000000,
                                              10000000000,
                                              100000000000,
                                              1000000000000,
                                              10000000000000,
                                              100000000000000,
                                              1000000000000000,
                                              10000000000000000,
                                              100000000000000000,
                                              1000000000000000000};

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

/* Reads digits with a point as mantissa 10^exponent. Zeros wait in the exponent until another digit follows. */
static const char *scan_mantissa(slong *mantissa, slong *exponent, const char *at, const char *end)
{
    slong zeros = 0, decimals = 0, digits = 0;
    bool pointed = false;
    for (*mantissa = 0; at < end && (is_digit(*at) || (*at == '.' && !pointed)); at++) {
        if (*at == '.') {
            pointed = true;
            continue;
        }
        digits++;
        decimals += pointed;
        zeros += *mantissa > 0;
        if (*at == '0')
            continue;
        if (zeros > WORD_DIGITS || *mantissa >= powers[WORD_DIGITS - zeros])
            return NULL;
        *mantissa = *mantissa * powers[zeros] + (*at - '0');
        zeros = 0;
    }
    *exponent = zeros - decimals;
    return digits ? at : NULL;
}

bool decimal_parse_short(fmpq_t value, const char *text, size_t length)
{
    const char *end = text + length, *at = text + (*text == '-' || *text == '+');
    slong mantissa, exponent, written = 0;
    if (length > 40 || !(at = scan_mantissa(&mantissa, &exponent, at, end)))
        return false;
    if (at < end) {
        const char *digits = at + 1 + (at[1] == '-' || at[1] == '+');
        if (!strchr("eEdD", *at) || digits >= end || end - digits > 3)
            return false;
        for (const char *digit = digits; digit < end; digit++) {
            if (!is_digit(*digit))
                return false;
            written = 10 * written + (*digit - '0');
        }
        exponent += at[1] == '-' ? -written : written;
    }
    if (FLINT_ABS(exponent) > WORD_DIGITS || (exponent > 0 && mantissa >= powers[WORD_DIGITS - exponent]))
        return false;
    mantissa *= *text == '-' ? -1 : 1;
    if (exponent < 0) {
        fmpq_set_si(value, mantissa, powers[-exponent]);
    } else {
        fmpz_set_si(fmpq_numref(value), mantissa * powers[exponent]);
        fmpz_one(fmpq_denref(value));
    }
    return true;
}

/* Rewrites the exponents of Fortran, "1D3", and of Mathematica, "1*^3", and Julia's "1//2". */
static void rewrite_dialects(char *text)
{
    char *mark = text + strspn(text, " +-0123456789.");
    if (mark == text || !(is_digit(mark[-1]) || mark[-1] == '.'))
        return;
    if (strncmp(mark, "*^", 2) == 0 || strncmp(mark, "//", 2) == 0) {
        memmove(mark, mark + 1, strlen(mark));
        *mark = *mark == '^' ? 'e' : '/';
    } else if ((*mark == 'd' || *mark == 'D') && is_digit(mark[1 + (mark[1] == '+' || mark[1] == '-')])) {
        *mark = 'e';
    }
}

static bool not_a_number(const char *text, Error *error)
{
    const char *word = text + strspn(text, " +-.");
    if (!*text_skip_spaces(text))
        return error_set(error, ERROR_INPUT, "a number is missing");
    if (strncasecmp(word, "nan", 3) == 0 || strncasecmp(word, "inf", 3) == 0)
        return error_set(error, ERROR_INPUT, "'%.40s' is not a finite number", text);
    if (word[strspn(word, DIGITS ".")] == ',')
        return error_set(error, ERROR_INPUT, "'%.40s' has a decimal comma or grouped digits; write 1.5 or 1500", text);
    return error_set(error, ERROR_INPUT, "'%.40s' is not a number; write it like 3, -24/25, 0.1 or 1e-3", text);
}

/* Reads a decimal with its sign and the spaces around it. */
static bool scan_signed(fmpq_t value, const char **at, const char *text, Error *error)
{
    *at = text_skip_spaces(*at);
    const bool negative = **at == '-';
    if (negative || **at == '+')
        *at = text_skip_spaces(*at + 1);
    if (!strspn(*at + (**at == '.'), DIGITS))
        return not_a_number(text, error);
    if (!number_scan(value, at, error))
        return false;
    if (negative)
        fmpq_neg(value, value);
    *at = text_skip_spaces(*at);
    return true;
}

static bool parse_quotient(fmpq_t value, fmpq_t divisor, const char *text, Error *error)
{
    const char *at = text;
    if (!scan_signed(value, &at, text, error))
        return false;
    fmpq_one(divisor);
    if (*at == '/') {
        at++;
        if (!scan_signed(divisor, &at, text, error))
            return false;
    }
    return *at ? not_a_number(text, error) : number_divide(value, divisor, error);
}

bool decimal_parse(fmpq_t value, const char *text, Error *error)
{
    char *plain = text_plain(text);
    rewrite_dialects(plain);
    fmpq_t divisor;
    fmpq_init(divisor);
    const bool ok = parse_quotient(value, divisor, plain, error);
    if (!ok)
        error->kind = ERROR_INPUT;
    fmpq_clear(divisor);
    free(plain);
    return ok;
}

static bool rounds_to(double decimal, double x, bool single)
{
    return single ? (float)decimal == (float)x : decimal == x;
}

void decimal_set_double(fmpq_t value, double x, bool single)
{
    const int safe = single ? FLT_DIG : DBL_DIG; /* no two decimals of so many digits round alike */
    for (int k = 0; k < safe && fabs(x) * (double)powers[k] < (double)powers[safe]; k++) {
        const double whole = nearbyint(x * (double)powers[k]);
        if (rounds_to(whole / (double)powers[k], x, single)) {
            fmpq_set_si(value, (slong)whole, powers[k]);
            return;
        }
    }
    char text[40];
    int digits = safe;
    do
        snprintf(text, sizeof text, "%.*e", digits++ - 1, x);
    while (!rounds_to(strtod(text, NULL), x, single) && digits <= DBL_DECIMAL_DIG);
    text[1 + (x < 0)] = '.'; /* whatever the locale wrote */
    Error ignored;
    if (!decimal_parse_short(value, text, strlen(text)))
        number_parse(value, text, &ignored);
}
