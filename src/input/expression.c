/*  sum     = product {("+" | "-") product}
 *  product = power {["*" | "/"] power}
 *  power   = {"+" | "-"} primary [("^" | "**") {"+" | "-"} primary]
 *  primary = number | name | function "(" sum {"," sum} ")" | "(" sum ")" | "|" sum "|"
 */
#include "input/expression.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "input/word.h"
#include "model/limits.h"
#include "model/number.h"
#include "model/utf8.h"

#define DIGITS "0123456789"

/* After a failure, `at` is the place to show. */
typedef struct {
    const char *start, *at;
    Scope *scope;
    Arithmetic *arithmetic;
    Error *error;
    int nesting;
} Parser;

static bool parse_sum(Quotient *value, Parser *parser);

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static char peek(Parser *parser)
{
    parser->at = text_skip_spaces(parser->at);
    return *parser->at;
}

static bool take(Parser *parser, const char *token)
{
    if (peek(parser) != *token || strncmp(parser->at, token, strlen(token)) != 0)
        return false;
    parser->at += strlen(token);
    return true;
}

static bool fail_at(Parser *parser, const char *position)
{
    parser->at = position;
    return false;
}

static bool unexpected(Parser *parser, const char *wanted)
{
    uint32_t code;
    const int length = utf8_read(&code, parser->at);
    if (!code)
        return error_set(parser->error, ERROR_INPUT, "the expression ends where %s should come", wanted);
    const char *advice = code == ','   ? "; a decimal comma must be a point"
                         : code == '[' ? "; write a state by its name, such as x1"
                         : code > 127  ? "; names are of ASCII letters, digits and _"
                                       : "";
    return error_set(parser->error, ERROR_INPUT, "found '%.*s' where %s should come%s", length ? length : 1, parser->at,
                     wanted, advice);
}

static bool parse_nested(Quotient *value, Parser *parser)
{
    if (++parser->nesting > LIMIT_NESTING)
        return error_set(parser->error, ERROR_INPUT, "parentheses nest deeper than the limit of %d", LIMIT_NESTING);
    const bool ok = parse_sum(value, parser);
    parser->nesting--;
    return ok;
}

/* One that depends on a symbol is read again from its definition, which has been read without fault before. */
static bool take_parameter(Quotient *value, Parameter *parameter, Parser *parser)
{
    Scope *scope = parser->scope;
    if (parameter->state != PARAMETER_READ) {
        scope->awaited = parameter;
        return error_set(parser->error, ERROR_INPUT, "the parameter %s is defined by itself", parameter->name);
    }
    if (parameter->varied)
        parser->arithmetic->varied = parameter->varied;
    if (parameter->varied && scope->varied == VARIED_IS_REFUSED)
        return error_set(parser->error, ERROR_INPUT,
                         "%s moves the walls or the equilibrium, but a map can vary only what is in A, b and f",
                         parameter->varied);
    if (!parameter->varied || scope->varied == VARIED_IS_VALUE) {
        fmpq_mpoly_set_fmpq(value->p, parameter->value, parser->arithmetic->ctx);
        return true;
    }
    if (parameter->symbol >= 0) {
        const slong first = fmpq_mpoly_ctx_nvars(parser->arithmetic->ctx) - parser->arithmetic->symbols;
        fmpq_mpoly_gen(value->p, first + parameter->symbol, parser->arithmetic->ctx);
        return true;
    }
    char *plain = text_plain(parameter->text);
    Parser inner = *parser;
    inner.start = inner.at = plain;
    const bool ok = arithmetic_spend(parser->arithmetic, 100 * (double)strlen(plain)) && parse_nested(value, &inner);
    free(plain);
    return ok;
}

/* The length of a "(12)" that starts the text, or 0. */
static size_t index_length(const char *text)
{
    const size_t digits = *text == '(' ? strspn(text + 1, DIGITS) : 0;
    return digits && digits < 7 && text[1 + digits] == ')' ? digits + 2 : 0;
}

/* MATLAB's x(2) is the second state, and so is y(2) when that is named y2. Gives -1 when another is named so. */
static slong indexed_state(const Scope *scope, const char *name, size_t length)
{
    const long index = strtol(name + length + 1, NULL, 10);
    char joined[LIMIT_VARIABLE_BYTES + 16];
    snprintf(joined, sizeof joined, "%.*s%ld", (int)FLINT_MIN(length, LIMIT_VARIABLE_BYTES), name, index);
    const slong named = scope_variable(scope, joined, strlen(joined));
    const bool by_position = named < 0 && length == 1 && *name == 'x' && index <= scope->n;
    return by_position || named == index - 1 ? index - 1 : -1;
}

/* Reads what stands in min, max, abs or sat. */
static bool parse_argument(Quotient *value, Parser *parser)
{
    Arithmetic *arithmetic = parser->arithmetic;
    const char *before = arithmetic->varied, *start = text_skip_spaces(parser->at);
    arithmetic->varied = NULL;
    if (!parse_nested(value, parser))
        return false;
    if (arithmetic->varied && parser->scope->varied == VARIED_IS_SYMBOL)
        return error_set(parser->error, ERROR_INPUT,
                         "%s is inside min, max, abs or sat, so it moves the walls between their pieces; a map cannot "
                         "vary it",
                         arithmetic->varied) ||
               fail_at(parser, start);
    arithmetic->varied = before ? before : arithmetic->varied;
    return true;
}

typedef enum { MIN, MAX, ABS, SAT } Builtin;

static bool parse_call(Quotient *value, Builtin builtin, Parser *parser)
{
    const char *start = parser->at;
    Kinks *kinks = &parser->scope->kinks;
    parser->at = strchr(start, '(') + 1;
    bool ok = parse_argument(value, parser);
    if (ok && (peek(parser) == ',') != (builtin <= MAX) && strchr(",)", *parser->at) && *parser->at)
        return error_set(parser->error, ERROR_INPUT, "%.3s takes %s", start,
                         builtin <= MAX   ? "two or more arguments"
                         : builtin == ABS ? "one argument"
                                          : "one argument, and clips it to [-1, 1]; for other bounds write "
                                            "min(high, max(low, e))");
    while (ok && take(parser, ",")) {
        Quotient other;
        quotient_init(&other, parser->arithmetic);
        ok = parse_argument(&other, parser) &&
             ((builtin == MIN ? kinks_min : kinks_max)(value, &other, kinks) || fail_at(parser, start));
        quotient_clear(&other, parser->arithmetic);
    }
    ok = ok && (take(parser, ")") || unexpected(parser, "')'"));
    return ok && (builtin <= MAX || (builtin == ABS ? kinks_abs : kinks_sat)(value, kinks) || fail_at(parser, start));
}

static bool parse_name(Quotient *value, Parser *parser)
{
    static const char *const builtins[] = {"min", "max", "abs", "sat", NULL};
    const Scope *scope = parser->scope;
    const char *name = parser->at;
    const size_t length = name_length(name), indexed = index_length(name + length);
    Parameter *parameter = parameters_find(scope->parameters, name, length);
    slong j = scope_variable(scope, name, length);
    const char word[] = {name[0], length == 3 ? name[1] : '\0', length == 3 ? name[2] : '\0', '\0'};
    const int builtin = length == 3 && *text_skip_spaces(name + 3) == '(' ? word_find(word, builtins) : -1;
    if (builtin >= 0)
        return parse_call(value, (Builtin)builtin, parser);
    if (indexed && (parameter || j >= 0))
        return error_set(parser->error, ERROR_INPUT, "'%.*s' may be an entry or a product; write a name, or a *",
                         (int)(length + indexed), name);
    if (indexed)
        j = indexed_state(scope, name, length);
    if (j < 0 && !parameter)
        return scope_refuse_name(scope, name);
    if (parameter && !take_parameter(value, parameter, parser))
        return false;
    parser->at += length + indexed;
    if (j >= 0)
        fmpq_mpoly_gen(value->p, j, parser->arithmetic->ctx);
    if (j >= 0 && strncmp(parser->at, "(t)", 3) == 0 && !scope_knows(scope, "t"))
        parser->at += 3;
    return true;
}

/* Beside a variable e1, "2e1" has two readings, unless a * or a / shows that products are written out. */
static bool check_exponent_letter(const char *start, Parser *parser)
{
    const char *next = text_skip_spaces(parser->at), *before = start;
    while (before > parser->start && before[-1] == ' ')
        before--;
    const bool written_out = (*next && strchr("*/", *next)) || (before > parser->start && strchr("*/", before[-1]));
    return (written_out && !name_length(parser->at)) || scope_check_number(parser->scope, start, parser->at - start) ||
           fail_at(parser, start);
}

static bool parse_number(Quotient *value, Parser *parser)
{
    const char *start = parser->at;
    fmpq_t number;
    fmpq_init(number);
    const bool ok = number_scan(number, &parser->at, parser->error) && check_exponent_letter(start, parser);
    fmpq_mpoly_set_fmpq(value->p, number, parser->arithmetic->ctx);
    fmpq_clear(number);
    return ok && polynomial_digits_fit(value->p, parser->error);
}

static bool parse_primary(Quotient *value, Parser *parser)
{
    const char first = peek(parser), *start = parser->at;
    if (is_digit(first) || (first == '.' && is_digit(start[1])))
        return parse_number(value, parser);
    if (name_length(start))
        return parse_name(value, parser);
    if (take(parser, "|"))
        return parse_argument(value, parser) && (take(parser, "|") || unexpected(parser, "'|'")) &&
               (kinks_abs(value, &parser->scope->kinks) || fail_at(parser, start));
    if (!take(parser, "("))
        return unexpected(parser, "a number, a variable or '('");
    return parse_nested(value, parser) && (take(parser, ")") || unexpected(parser, "')'"));
}

static bool take_signs(Parser *parser)
{
    bool negative = false;
    while (peek(parser) == '+' || *parser->at == '-')
        negative ^= *parser->at++ == '-';
    return negative;
}

static bool take_power_sign(Parser *parser)
{
    return take(parser, "^") || take(parser, "**") || take(parser, ".^");
}

static bool whole_exponent(slong *exponent, const Quotient *value, Parser *parser)
{
    const fmpq *constant = value->p->content;
    if (!quotient_is_constant(value, parser->arithmetic) || !fmpz_is_one(fmpq_denref(constant)))
        return error_set(parser->error, ERROR_INPUT, "an exponent must be a whole number");
    if (fmpz_cmp_si(fmpq_numref(constant), LIMIT_EXPONENT) > 0 ||
        fmpz_cmp_si(fmpq_numref(constant), -LIMIT_EXPONENT) < 0)
        return error_set(parser->error, ERROR_INPUT, "the exponent is past the limit: %d for a degree, %d for a number",
                         LIMIT_DEGREE, LIMIT_EXPONENT);
    *exponent = fmpz_get_si(fmpq_numref(constant));
    return true;
}

static bool parse_exponent(slong *exponent, Parser *parser)
{
    const bool negative = take_signs(parser);
    const char *start = parser->at;
    Quotient value;
    quotient_init(&value, parser->arithmetic);
    const bool ok =
        parse_primary(&value, parser) && (whole_exponent(exponent, &value, parser) || fail_at(parser, start));
    quotient_clear(&value, parser->arithmetic);
    *exponent = negative ? -*exponent : *exponent;
    if (ok && take_power_sign(parser)) /* MATLAB groups these from the left, Python from the right */
        return error_set(parser->error, ERROR_INPUT, "a power of a power needs parentheses");
    return ok;
}

static bool parse_power(Quotient *value, Parser *parser)
{
    const bool negative = take_signs(parser);
    const char *start = parser->at;
    const bool norm = parser->arithmetic->divides_by_norm && (take(parser, "|x|") || take(parser, "||x||"));
    slong exponent = 1;
    if ((!norm && !parse_primary(value, parser)) || (take_power_sign(parser) && !parse_exponent(&exponent, parser)))
        return false;
    if (norm) {
        if (exponent % 2)
            return error_set(parser->error, ERROR_INPUT, "|x| needs an even power") || fail_at(parser, start);
        polynomial_set_squared_norm(value->p, parser->arithmetic->ctx);
        exponent /= 2;
    }
    if (exponent != 1 && !quotient_raise(value, exponent, parser->arithmetic))
        return fail_at(parser, start);
    if (negative)
        quotient_negate(value, parser->arithmetic);
    return true;
}

/* Takes the sign between two factors, and gives '*', '/', ' ' when it is left out, or 0 when no factor follows. */
static char take_product_sign(Parser *parser)
{
    if (take(parser, "*") || take(parser, ".*") || take(parser, "/") || take(parser, "./"))
        return parser->at[-1];
    return name_length(parser->at) || *parser->at == '(' ? ' ' : '\0';
}

static bool parse_product(Quotient *value, Parser *parser)
{
    bool ok = parse_power(value, parser);
    for (char before = '*', sign; ok && (sign = take_product_sign(parser)); before = sign) {
        const char *position = parser->at - (sign != ' ');
        if (sign == ' ' && before == '/')
            return error_set(parser->error, ERROR_INPUT,
                             "'%.20s' may be above or below the /; write a * before it, or parentheses", position);
        if (sign == ' ' && !parser->scope->n && position[-1] == ' ')
            return error_set(parser->error, ERROR_INPUT, "a comma or a * is missing before '%.20s'", position);
        Quotient factor;
        quotient_init(&factor, parser->arithmetic);
        ok = parse_power(&factor, parser) &&
             ((sign == '/' ? quotient_divide : quotient_multiply)(value, &factor, parser->arithmetic) ||
              fail_at(parser, position));
        quotient_clear(&factor, parser->arithmetic);
    }
    return ok;
}

/* Adds up to 2^level further terms, in halves, so that n terms cost n log n. */
static bool add_terms(Quotient *value, int level, Parser *parser)
{
    Quotient more;
    quotient_init(&more, parser->arithmetic);
    bool ok = parse_product(&more, parser);
    for (int k = 0; ok && k < level && (peek(parser) == '+' || *parser->at == '-'); k++)
        ok = add_terms(&more, k, parser);
    ok = ok && quotient_add(value, &more, parser->arithmetic);
    quotient_clear(&more, parser->arithmetic);
    return ok;
}

static bool parse_sum(Quotient *value, Parser *parser)
{
    bool ok = parse_product(value, parser);
    for (int level = 0; ok && (peek(parser) == '+' || *parser->at == '-'); level++)
        ok = add_terms(value, level, parser);
    return ok;
}

static bool parse_end(Parser *parser)
{
    take(parser, ";");
    return !peek(parser) || unexpected(parser, "an operator");
}

bool expression_parse(Quotient *value, const char *text, Scope *scope, Place *place)
{
    char *plain = text_plain(text);
    Parser parser = {plain, plain, scope, &scope->arithmetic, scope->arithmetic.error, 0};
    scope->arithmetic.varied = NULL;
    const bool ok = parse_sum(value, &parser) && parse_end(&parser);
    if (!ok)
        *place = place_within(*place, plain, parser.at);
    free(plain);
    return ok;
}

bool expression_constant(fmpq_t value, const char *text, Scope *scope, Place *place)
{
    Quotient parsed;
    quotient_init(&parsed, &scope->arithmetic);
    const bool ok = expression_parse(&parsed, text, scope, place);
    fmpq_set(value, parsed.p->content);
    quotient_clear(&parsed, &scope->arithmetic);
    return ok;
}
