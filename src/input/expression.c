/*  sum     = product {("+" | "-") product}
 *  product = power {("*" | "/") power}
 *  power   = {"+" | "-"} primary [("^" | "**") {"+" | "-"} primary]
 *  primary = number | variable | "(" sum ")" | "|x|"
 */
#include "input/expression.h"

#include <stdlib.h>
#include <string.h>

#include "model/limits.h"
#include "model/number.h"
#include "model/utf8.h"

/* After a failure, `at` is the place to show. */
typedef struct {
    const char *at;
    char *const *variables;
    Arithmetic *arithmetic;
    Error *error;
    int nesting;
} Parser;

static bool parse_sum(Quotient *value, Parser *parser);

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

size_t expression_name_length(const char *text)
{
    size_t length = 0;
    for (char c = *text; (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' || (length && is_digit(c));)
        c = text[++length];
    return length;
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
    return error_set(parser->error, ERROR_INPUT, "found '%.*s' where %s should come%s", length ? length : 1, parser->at,
                     wanted, code == ',' ? "; a decimal comma must be a point" : "");
}

/* For what follows a whole operand without an operator. */
static bool unexpected_after_operand(Parser *parser, const char *wanted)
{
    if (expression_name_length(parser->at) || *parser->at == '(')
        return error_set(parser->error, ERROR_INPUT, "an operator is missing before '%.20s'; write a product with *",
                         parser->at);
    return unexpected(parser, wanted);
}

static bool parse_variable(Quotient *value, Parser *parser)
{
    const size_t length = expression_name_length(parser->at);
    const slong n = fmpq_mpoly_ctx_nvars(parser->arithmetic->ctx);
    char *const *names = parser->variables;
    for (slong j = 0; j < n; j++)
        if (strncmp(names[j], parser->at, length) == 0 && !names[j][length]) {
            fmpq_mpoly_gen(value->p, j, parser->arithmetic->ctx);
            parser->at += length;
            return true;
        }
    const char *middle = n == 3 ? names[1] : "...";
    return error_set(parser->error, ERROR_INPUT, "'%.*s' is not a variable; expected a polynomial in %s%s%s%s%s",
                     (int)FLINT_MIN(length, 40), parser->at, names[0], n > 2 ? ", " : "", n > 2 ? middle : "",
                     n > 1 ? ", " : "", n > 1 ? names[n - 1] : "");
}

static bool parse_number(Quotient *value, Parser *parser)
{
    fmpq_t number;
    fmpq_init(number);
    const bool ok = number_scan(number, &parser->at, parser->error);
    fmpq_mpoly_set_fmpq(value->p, number, parser->arithmetic->ctx);
    fmpq_clear(number);
    return ok && polynomial_digits_fit(value->p, parser->error);
}

static bool parse_primary(Quotient *value, Parser *parser)
{
    const char first = peek(parser);
    if (is_digit(first) || first == '.')
        return parse_number(value, parser);
    if (expression_name_length(parser->at))
        return parse_variable(value, parser);
    if (!take(parser, "("))
        return unexpected(parser, "a number, a variable or '('");
    if (++parser->nesting > LIMIT_NESTING)
        return error_set(parser->error, ERROR_INPUT, "parentheses nest deeper than the limit of %d", LIMIT_NESTING);
    if (!parse_sum(value, parser))
        return false;
    parser->nesting--;
    return take(parser, ")") || unexpected_after_operand(parser, "')'");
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
    return take(parser, "^") || take(parser, "**");
}

static bool whole_exponent(slong *exponent, const Quotient *value, Parser *parser)
{
    const fmpq *constant = value->p->content;
    if (value->r || !fmpq_mpoly_is_fmpq(value->p, parser->arithmetic->ctx) || !fmpz_is_one(fmpq_denref(constant)))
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
        fmpq_mpoly_neg(value->p, value->p, parser->arithmetic->ctx);
    return true;
}

static bool parse_product(Quotient *value, Parser *parser)
{
    bool ok = parse_power(value, parser);
    while (ok && (peek(parser) == '*' || *parser->at == '/')) {
        const char *sign = parser->at++;
        Quotient factor;
        quotient_init(&factor, parser->arithmetic);
        ok = parse_power(&factor, parser) &&
             ((*sign == '*' ? quotient_multiply : quotient_divide)(value, &factor, parser->arithmetic) ||
              fail_at(parser, sign));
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

bool expression_parse(Quotient *value, const char *text, char *const *variables, Arithmetic *arithmetic, Place *place)
{
    char *plain = text_plain(text);
    Parser parser = {plain, variables, arithmetic, arithmetic->error, 0};
    value->r = 0;
    const bool ok = parse_sum(value, &parser) && (!peek(&parser) || unexpected_after_operand(&parser, "an operator"));
    if (!ok)
        *place = place_within(*place, plain, parser.at);
    free(plain);
    return ok;
}
