#include "input/constraints.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "input/expression.h"
#include "input/state_space.h"
#include "model/limits.h"
#include "model/matrix.h"

typedef enum { AT_MOST, AT_LEAST, EQUAL, STRICT, UNEQUAL, NO_RELATION } Relation;

/* A row [a | b] stands for a x + b. */
typedef struct {
    fmpq_mat_t matrix;
    slong count;
} Rows;

typedef struct {
    Scope *scope;
    Rows inequalities, equalities;
    Error *error;
} Polyhedron;

/* Finds the first relation in the text: it starts at `*start` and ends before `*end`. */
static Relation find_relation(const char **start, const char **end, const char *text)
{
    static const struct {
        const char *sign;
        Relation relation;
    } signs[] = {{"<=", AT_MOST},  {"=<", AT_MOST},  {"\u2264", AT_MOST},  {"\u2A7D", AT_MOST},  {"\u2266", AT_MOST},
                 {">=", AT_LEAST}, {"=>", AT_LEAST}, {"\u2265", AT_LEAST}, {"\u2A7E", AT_LEAST}, {"\u2267", AT_LEAST},
                 {"==", EQUAL},    {"=", EQUAL},     {"!=", UNEQUAL},      {"~=", UNEQUAL},      {"\u2260", UNEQUAL},
                 {"<", STRICT},    {">", STRICT}};
    for (*start = text; **start; ++*start)
        for (size_t k = 0; k < sizeof signs / sizeof *signs; k++)
            if (strncmp(*start, signs[k].sign, strlen(signs[k].sign)) == 0) {
                *end = *start + strlen(signs[k].sign);
                return signs[k].relation;
            }
    *end = *start;
    return NO_RELATION;
}

static bool add_row(Rows *rows, const Quotient *g, const Polyhedron *polyhedron)
{
    if (rows->count == LIMIT_WALLS)
        return error_set(polyhedron->error, ERROR_INPUT, "the constraints pass the limit of %d walls", LIMIT_WALLS);
    polynomial_get_affine(fmpq_mat_entry(rows->matrix, rows->count++, 0), g->p, polyhedron->scope->arithmetic.ctx);
    return true;
}

/* Adds g >= 0. With c < 0,  h + c max(0, e) >= 0  holds when both  h + c e >= 0  and  h >= 0  do. The last term goes
 * first, as no other holds it. */
static bool add_inequality(const Quotient *g, Polyhedron *polyhedron)
{
    Arithmetic *arithmetic = &polyhedron->scope->arithmetic;
    const slong last = g->kinks->zpoly->length - 1;
    if (last < 0)
        return add_row(&polyhedron->inequalities, g, polyhedron);
    fmpq_t c;
    Quotient h, piece;
    fmpq_init(c);
    quotient_init(&h, arithmetic);
    quotient_init(&piece, arithmetic);
    const slong k = kinks_term(c, g, last, arithmetic);
    quotient_set(&h, g, arithmetic);
    fmpq_mpoly_set_term_coeff_fmpq(h.kinks, last, &(fmpq){0, 1}, arithmetic->kink_ctx);
    fmpq_mpoly_combine_like_terms(h.kinks, arithmetic->kink_ctx);
    quotient_set(&piece, polyhedron->scope->kinks.arguments + k, arithmetic);
    quotient_scale(&piece, c, arithmetic);
    const bool ok = (fmpq_sgn(c) < 0 || error_set(polyhedron->error, ERROR_INPUT,
                                                  "a constraint must give a polyhedron, so abs and max may only be "
                                                  "bounded from above, and min from below")) &&
                    quotient_add(&piece, &h, arithmetic) && add_inequality(&h, polyhedron) &&
                    add_inequality(&piece, polyhedron);
    quotient_clear(&piece, arithmetic);
    quotient_clear(&h, arithmetic);
    fmpq_clear(c);
    return ok;
}

/* Changes `left`. */
static bool add_relation(Quotient *left, Relation relation, const Quotient *right, Polyhedron *polyhedron)
{
    Arithmetic *arithmetic = &polyhedron->scope->arithmetic;
    Quotient other;
    quotient_init(&other, arithmetic);
    quotient_set(&other, right, arithmetic);
    const bool ok = quotient_subtract(left, &other, arithmetic);
    quotient_clear(&other, arithmetic);
    if (!ok)
        return false;
    if (!quotient_is_piecewise_affine(left, arithmetic) || arithmetic->divisors->zpoly->length ||
        (relation == EQUAL && left->kinks->zpoly->length))
        return error_set(polyhedron->error, ERROR_INPUT,
                         "this constraint is not linear; only polyhedra are supported, with constraints like "
                         "0 <= x1 <= 1 or x1 + 2*x2 = 3");
    if (relation == AT_MOST)
        quotient_negate(left, arithmetic);
    return relation == EQUAL ? add_row(&polyhedron->equalities, left, polyhedron) : add_inequality(left, polyhedron);
}

static bool check_relation(Relation relation, Relation before, Error *error)
{
    if (relation == STRICT)
        return error_set(error, ERROR_INPUT, "the state can reach its walls, so write <= or >=, and not < or >");
    if (relation == UNEQUAL)
        return error_set(error, ERROR_INPUT, "a constraint takes <=, >= or =");
    if (relation == NO_RELATION && before == NO_RELATION)
        return error_set(error, ERROR_INPUT,
                         "a constraint needs <=, >= or =; write each in full, on one line and with decimal points, as "
                         "in [x1 >= 0, 0 <= x2 <= 1.5]");
    return relation == NO_RELATION || before == NO_RELATION || relation == before ||
           error_set(error, ERROR_INPUT, "a chain must keep one direction, as in 0 <= x1 <= 1; write two constraints");
}

/* The relation of a text that has just one before `end`. */
static Relation only_relation(const char *text, const char *end)
{
    const char *sign, *next;
    const Relation first = find_relation(&sign, &next, text);
    const bool within = sign < end;
    find_relation(&sign, &next, next);
    return within && sign >= end ? first : NO_RELATION;
}

/* Whether two constraints may be the halves of a chain with a decimal comma, such as "0 <= 0,5*x <= 1". */
static bool may_be_halves(const char *left, const char *left_end, const char *right)
{
    const Relation relation = only_relation(left, left_end);
    return relation != NO_RELATION && relation == only_relation(right, text_find_outside(right, ";,\n"));
}

static bool check_neighbours(Reader *reader, const json_t *left, const json_t *right)
{
    const char *first = json_string_value(left), *second = json_string_value(right);
    return !first || !second || !may_be_halves(first, first + strlen(first), second) ||
           reader_check_comma(reader, left, right);
}

/* Two constraints on two lines, which YAML has joined, could pass for a chain: "x >= 0" and "-y >= -1". */
static bool check_fold(const char *text, Reader *reader, const json_t *value)
{
    const char *sign, *next;
    find_relation(&sign, &next, text);
    return find_relation(&sign, &next, next) == NO_RELATION || !document_is_folded(reader->document, value) ||
           reader_refuse(reader, value,
                         "these lines may be one chain or several constraints; put a chain on one line, and commas "
                         "between constraints, as in [0 <= x1 <= 1, x2 >= 0]");
}

static bool add_chain(const char *text, Place start, Polyhedron *polyhedron)
{
    Arithmetic *arithmetic = &polyhedron->scope->arithmetic;
    Quotient left, right;
    quotient_init(&left, arithmetic);
    Relation before = NO_RELATION;
    Place place;
    bool ok;
    const char *at = text;
    do {
        const char *sign, *next;
        const Relation relation = find_relation(&sign, &next, at);
        char *side = strndup(at, sign - at);
        quotient_init(&right, arithmetic);
        place = place_within(start, text, relation == NO_RELATION ? text : sign);
        ok = check_relation(relation, before, polyhedron->error);
        place = ok ? place_within(start, text, at) : place;
        ok = ok && expression_parse(&right, side, polyhedron->scope, &place);
        place = ok ? start : place;
        ok = ok && (before == NO_RELATION || add_relation(&left, before, &right, polyhedron));
        free(side);
        quotient_clear(&left, arithmetic);
        left = right;
        before = relation;
        at = next;
    } while (ok && before != NO_RELATION);
    quotient_clear(&left, arithmetic);
    return ok || place_locate(polyhedron->error, place);
}

static bool add_constraint(Reader *reader, const json_t *value, Polyhedron *polyhedron)
{
    const char *text = json_string_value(value);
    if (!text || !*text_skip_spaces(text))
        return reader_refuse(reader, value, "constraints must be a list like [0 <= x1 <= 1, x1 + x2 = 3]");
    const Place place = document_place(reader->document, value);
    bool ok = true;
    for (const char *start, *end = text; ok && *(start = end + strspn(end, " \t\n;,"));) {
        end = text_find_outside(start, ";,\n");
        if (*end == ',' && isdigit((unsigned char)end[-1]) && isdigit((unsigned char)end[1]) &&
            may_be_halves(start, end, end + 1))
            return error_set(reader->error, ERROR_INPUT, MAY_BE_DECIMAL_COMMA) ||
                   place_locate(reader->error, place_within(place, text, end));
        char *chain = strndup(start, end - start);
        ok = check_fold(chain, reader, value) && add_chain(chain, place_within(place, text, start), polyhedron);
        free(chain);
    }
    return ok;
}

/* How many rows the first constraints have given. */
typedef struct {
    slong inequalities, equalities;
} Counts;

static void init_first_rows(fmpq_mat_t inequalities, fmpq_mat_t equalities, const Polyhedron *polyhedron, Counts counts)
{
    const slong width = polyhedron->scope->n + 1;
    matrix_init_block(inequalities, polyhedron->inequalities.matrix, 0, 0, counts.inequalities, width);
    matrix_init_block(equalities, polyhedron->equalities.matrix, 0, 0, counts.equalities, width);
}

/* The first constraint that leaves no point, by bisection; or `count`. */
static size_t find_conflict(const Polyhedron *polyhedron, const Counts *after, size_t count)
{
    size_t low = 0, high = count;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        fmpq_mat_t inequalities, equalities;
        init_first_rows(inequalities, equalities, polyhedron, after[middle]);
        if (state_space_is_empty(inequalities, equalities))
            high = middle;
        else
            low = middle + 1;
        MATRICES_CLEAR(inequalities, equalities);
    }
    return low;
}

static bool set_polyhedron(Reader *reader, const Polyhedron *polyhedron, const json_t *list, const Counts *after)
{
    fmpq_mat_t inequalities, equalities;
    init_first_rows(inequalities, equalities, polyhedron,
                    (Counts){polyhedron->inequalities.count, polyhedron->equalities.count});
    const bool ok = state_space_set(reader->system, inequalities, equalities, reader->error);
    MATRICES_CLEAR(inequalities, equalities);
    if (ok)
        return true;
    const size_t first = find_conflict(polyhedron, after, json_array_size(list));
    const json_t *conflict = json_array_get(list, first);
    if (!conflict)
        return reader_locate(reader, list);
    return reader_refuse(reader, conflict, "the polyhedron is empty: no point meets '%.60s'%s",
                         json_string_value(conflict), first ? " and the constraints before it" : "");
}

bool reader_take_constraints(Reader *reader, const json_t *list)
{
    System *system = reader->system;
    Scope scope; /* its kinks are not those of the field */
    reader_open_scope(&scope, system->ctx, reader);
    scope.varied = VARIED_IS_REFUSED;
    Polyhedron polyhedron = {.scope = &scope, .error = reader->error};
    fmpq_mat_init(polyhedron.inequalities.matrix, LIMIT_WALLS, system->n + 1);
    fmpq_mat_init(polyhedron.equalities.matrix, LIMIT_WALLS, system->n + 1);
    bool ok = json_is_array(list) || add_constraint(reader, list, &polyhedron);
    Counts *after = flint_malloc((json_array_size(list) + 1) * sizeof *after);
    for (size_t i = 0; ok && i < json_array_size(list); i++) {
        ok = check_neighbours(reader, json_array_get(list, i), json_array_get(list, i + 1)) &&
             add_constraint(reader, json_array_get(list, i), &polyhedron);
        after[i] = (Counts){polyhedron.inequalities.count, polyhedron.equalities.count};
    }
    ok = ok && set_polyhedron(reader, &polyhedron, list, after);
    flint_free(after);
    fmpq_mat_clear(polyhedron.equalities.matrix);
    fmpq_mat_clear(polyhedron.inequalities.matrix);
    scope_clear(&scope);
    return ok;
}
