#include "report/formula.h"

#include <flint/fmpq.h>
#include <flint/fmpz.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "flow/algebra.h"

enum { MOST_ZEROS = 6, MOST_DIGITS = 50, KEPT_DIGITS = 12, MOST_CENTRE_WIDTH = 12, FLOAT_WIDTH = 8 };

enum { MOST_PROGRAM_DIGITS = 300 }; /* a longer numerator could overflow before it is divided */

static const struct {
    const char *minus;
    const char *times;
    const char *times_word;  /* after a name of several letters */
    const char *fraction[3]; /* before, between and after */
    const char *power[2];
    const char *power_of_ten[2];
    const char *dots; /* NULL for a program */
    int line_length;  /* in digits and variables */
} notations[] = {
    [NOTATION_HTML] = {"&minus;",
                       "&#8202;",
                       "&middot;",
                       {"<span class=\"fraction\"><span>", "</span><span>", "</span></span>"},
                       {"<sup>", "</sup>"},
                       {"&middot;10<sup>", "</sup>"},
                       "&hellip;",
                       60},
    [NOTATION_TEX] = {"-", " ", " \\cdot ", {"\\frac{", "}{", "}"}, {"^{", "}"}, {" \\cdot 10^{", "}"}, "\\ldots", 54},
    [NOTATION_MATLAB] = {"-", "*", "*", {"", "/", ""}, {"^", ""}, {"e", ""}, NULL, 60},
    [NOTATION_PYTHON] = {"-", " * ", " * ", {"", " / ", ""}, {"**", ""}, {"e", ""}, NULL, 50},
    [NOTATION_TEXT] = {"-", "*", "*", {"", "/", ""}, {"^", ""}, {"e", ""}, "...", 92},
};

/* The size of a number is digits times 10^exponent, or a little more if it is cut. Without digits it is a fraction. */
typedef struct {
    char *digits;
    long exponent;
    bool cut;
} Decimal;

static int count_digits(const fmpz_t integer)
{
    return 1 + (int)(fmpz_is_zero(integer) ? 0 : (double)(fmpz_bits(integer) - 1) * log10(2));
}

static int fraction_width(Notation notation, const fmpq_t value)
{
    const int above = count_digits(fmpq_numref(value)), below = count_digits(fmpq_denref(value));
    return notation == NOTATION_HTML || notation == NOTATION_TEX ? FLINT_MAX(above, below) : above + below + 1;
}

/* A denominator of b bits divides 10^b if it divides any power of ten. */
static Decimal find_decimal(Notation notation, const fmpq_t value)
{
    const int length = fraction_width(NOTATION_TEXT, value);
    const bool too_long = notations[notation].dots && fraction_width(notation, value) > MOST_DIGITS;
    Decimal decimal = {.exponent = -(long)fmpz_bits(fmpq_denref(value)) - KEPT_DIGITS};
    fmpz_t scaled, rest;
    fmpz_init_set_ui(scaled, 10);
    fmpz_init(rest);
    fmpz_pow_ui(scaled, scaled, (ulong)-decimal.exponent);
    fmpz_mul(scaled, scaled, fmpq_numref(value));
    fmpz_abs(scaled, scaled);
    fmpz_fdiv_qr(scaled, rest, scaled, fmpq_denref(value));
    char *digits = fmpz_get_str(NULL, 10, scaled);
    const long all = (long)strlen(digits);
    long kept = all;
    while (kept > 1 && digits[kept - 1] == '0')
        kept--;
    const bool exact = fmpz_is_zero(rest) && kept <= length + 1;
    decimal.cut = too_long && !(exact && kept <= MOST_DIGITS);
    kept = decimal.cut ? FLINT_MIN(KEPT_DIGITS, all) : kept;
    digits[kept] = 0;
    decimal.exponent = fmpq_is_zero(value) ? 0 : decimal.exponent + all - kept;
    if (exact || decimal.cut)
        decimal.digits = digits;
    else
        flint_free(digits);
    fmpz_clear(scaled);
    fmpz_clear(rest);
    return decimal;
}

static bool is_scientific(Decimal decimal)
{
    return decimal.exponent > (decimal.cut ? 0 : MOST_ZEROS) ||
           decimal.exponent + (long)strlen(decimal.digits) <= -MOST_ZEROS;
}

static void write_power_of_ten(FILE *stream, Notation notation, long power)
{
    fprintf(stream, "%s%s%ld%s", notations[notation].power_of_ten[0], power < 0 ? notations[notation].minus : "",
            labs(power), notations[notation].power_of_ten[1]);
}

static void write_decimal(FILE *stream, Notation notation, Decimal decimal)
{
    const long count = (long)strlen(decimal.digits), point = is_scientific(decimal) ? 1 : count + decimal.exponent;
    for (long place = FLINT_MIN(point - 1, 0); place < FLINT_MAX(count, point); place++)
        fprintf(stream, "%s%c", place == point ? "." : "", place >= 0 && place < count ? decimal.digits[place] : '0');
    fputs(decimal.cut ? notations[notation].dots : "", stream);
    if (is_scientific(decimal))
        write_power_of_ten(stream, notation, count + decimal.exponent - 1);
}

void formula_write_number(FILE *stream, Notation notation, const fmpq_t value)
{
    if (!notations[notation].dots && fraction_width(NOTATION_TEXT, value) > MOST_PROGRAM_DIGITS) {
        formula_write_float(stream, notation, exact_round(value, 0));
        return;
    }
    const Decimal decimal = find_decimal(notation, value);
    fputs(fmpq_sgn(value) < 0 ? notations[notation].minus : "", stream);
    if (decimal.digits) {
        write_decimal(stream, notation, decimal);
        flint_free(decimal.digits);
        return;
    }
    char *above = fmpz_get_str(NULL, 10, fmpq_numref(value)), *below = fmpz_get_str(NULL, 10, fmpq_denref(value));
    const char *const *fraction = notations[notation].fraction;
    fprintf(stream, "%s%s%s%s%s", fraction[0], above + (*above == '-'), fraction[1], below, fraction[2]);
    flint_free(above);
    flint_free(below);
}

int formula_number_width(Notation notation, const fmpq_t value)
{
    const Decimal decimal = find_decimal(notation, value);
    const int sign = fmpq_sgn(value) < 0;
    if (!decimal.digits)
        return sign + 1 + fraction_width(notation, value);
    const long count = (long)strlen(decimal.digits), power = decimal.exponent;
    const long width = is_scientific(decimal) ? count + 7
                       : power >= 0           ? count + power
                                              : FLINT_MAX(count, 1 - power) + 1;
    flint_free(decimal.digits);
    return sign + (int)width + 3 * decimal.cut;
}

void formula_write_float(FILE *stream, Notation notation, double value)
{
    const double size = fabs(clamp_finite(value));
    char digits[32];
    snprintf(digits, sizeof digits, notations[notation].dots ? "%.6g" : "%.15g", size);
    if (!notations[notation].dots && strtod(digits, NULL) != size)
        snprintf(digits, sizeof digits, "%.17g", size);
    const int mantissa = (int)strcspn(digits, "e");
    fprintf(stream, "%s%.*s", value < 0 ? notations[notation].minus : "", mantissa, digits);
    if (digits[mantissa])
        write_power_of_ten(stream, notation, strtol(digits + mantissa + 1, NULL, 10));
}

bool formula_is_off_origin(const System *system)
{
    for (slong i = 0; system->equilibrium && i < system->n; i++)
        if (!fmpq_is_zero(system->equilibrium->x + i))
            return true;
    return false;
}

bool formula_rounds_equilibrium(const System *system)
{
    bool rounds = system->equilibrium && !fmpq_is_zero(system->equilibrium->radius);
    for (slong i = 0; system->equilibrium && i < system->n && !rounds; i++)
        rounds = formula_number_width(NOTATION_TEXT, system->equilibrium->x + i) > MOST_CENTRE_WIDTH;
    return rounds;
}

/* What a reader must subtract from the variable, or NULL. */
static const fmpq *centre_of(Notation notation, Polynomial polynomial, slong j)
{
    const Equilibrium *equilibrium = polynomial.system->equilibrium;
    if (!polynomial.shifted || !equilibrium || !notations[notation].dots)
        return NULL;
    const fmpq *centre = j < polynomial.system->n ? equilibrium->x + j : equilibrium->lambda + j - polynomial.system->n;
    return fmpq_is_zero(centre) ? NULL : centre;
}

/* Returns about how long it looks. */
static int write_factor(FILE *stream, Notation notation, Polynomial polynomial, slong j)
{
    const System *system = polynomial.system;
    const fmpq *centre = centre_of(notation, polynomial, j);
    const int length = j < system->n ? (int)strlen(system->variables[j]) : notation == NOTATION_TEXT ? 7 : 2;
    fputs(centre ? "(" : "", stream);
    formula_write_variable(stream, notation, j, system);
    if (!centre)
        return length;
    fmpq_t size;
    fmpq_init(size);
    fmpq_abs(size, centre);
    const bool rounds = formula_rounds_equilibrium(system);
    const int width = rounds ? FLOAT_WIDTH : formula_number_width(notation, size);
    fprintf(stream, " %s ", fmpq_sgn(centre) > 0 ? notations[notation].minus : "+");
    if (!rounds)
        formula_write_number(stream, notation, size);
    else
        formula_write_float(stream, notation, exact_round(size, 0));
    fputs(")", stream);
    fmpq_clear(size);
    return length + 5 + width;
}

/* The coefficient is positive. Returns about how long the term looks. */
static int write_term(FILE *stream, Notation notation, const fmpq_t coefficient, const ulong *exponents,
                      Polynomial polynomial)
{
    const System *system = polynomial.system;
    const char *times = "";
    int length = 3;
    if (!fmpq_is_one(coefficient)) {
        formula_write_number(stream, notation, coefficient);
        times = notations[notation].times;
        length += formula_number_width(notation, coefficient);
    }
    for (slong j = 0; j < fmpq_mpoly_ctx_nvars(polynomial.ctx); j++) {
        if (exponents[j] == 0)
            continue;
        fputs(times, stream);
        length += write_factor(stream, notation, polynomial, j);
        length += notation == NOTATION_TEXT ? (*times != 0) + 2 * (exponents[j] > 1) : 0;
        if (exponents[j] > 1)
            fprintf(stream, "%s%lu%s", notations[notation].power[0], (unsigned long)exponents[j],
                    notations[notation].power[1]);
        const bool is_word = j < system->n && formula_stem_length(system->variables[j]) > 1;
        times = is_word ? notations[notation].times_word : notations[notation].times;
        length += is_word && notation == NOTATION_TEX;
    }
    fputs(*times ? "" : "1", stream);
    return length;
}

void formula_write_polynomial(FILE *stream, Notation notation, Polynomial polynomial, slong most,
                              const char *line_break)
{
    const slong count = FLINT_MIN(fmpq_mpoly_length(polynomial.p, polynomial.ctx), most);
    const bool html = notation == NOTATION_HTML;
    ulong *exponents = ZEROS(ulong, fmpq_mpoly_ctx_nvars(polynomial.ctx));
    fmpq_t coefficient;
    fmpq_init(coefficient);
    fputs(count == 0 ? "0" : "", stream);
    for (slong t = 0, column = 0; t < count; t++) {
        fmpq_mpoly_get_term_coeff_fmpq(coefficient, polynomial.p, t, polynomial.ctx);
        fmpq_mpoly_get_term_exp_ui(exponents, polynomial.p, t, polynomial.ctx);
        const char *sign = fmpq_sgn(coefficient) < 0 ? notations[notation].minus : t > 0 ? "+" : "";
        fmpq_abs(coefficient, coefficient);
        char *term;
        size_t size;
        FILE *memory = open_memstream(&term, &size);
        const int length = write_term(memory, notation, coefficient, exponents, polynomial);
        fclose(memory);
        const bool full = t > 0 && column + length > notations[notation].line_length;
        column = (full ? 0 : column) + length;
        fprintf(stream, "%s%s%s%s%s%s",
                full    ? line_break
                : t > 0 ? " "
                        : "",
                html ? "<span class=\"term\">" : "", sign, t > 0 ? " " : "", term, html ? "</span>" : "");
        free(term);
    }
    fmpq_clear(coefficient);
    flint_free(exponents);
}
