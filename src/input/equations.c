#include "input/equations.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "model/limits.h"

#define DIGITS "0123456789"

/* In a list in brackets, "1,5*x1" falls apart into a constant and the rest. */
static bool check_commas(Reader *reader, const json_t *f)
{
    for (size_t i = 1; i < json_array_size(f); i++) {
        const json_t *left = json_array_get(f, i - 1), *right = json_array_get(f, i);
        const char *text = json_string_value(left);
        if (!text || !json_is_string(right) || !strspn(json_string_value(right), "0123456789"))
            continue;
        size_t start = strlen(text);
        while (start && strchr("0123456789", text[start - 1]))
            start--;
        const bool ends_in_number = text[start] && (!start || strchr(" +-(", text[start - 1]));
        const Place end = place_within(document_place(reader->document, left), text, text + strlen(text));
        const Place next = document_place(reader->document, right);
        if (ends_in_number && end.line && next.line == end.line && next.column == end.column + 1)
            return error_set(reader->error, ERROR_INPUT,
                             "this may be a decimal comma; write decimals with a point, "
                             "or a space after the comma") ||
                   place_locate(reader->error, end);
    }
    return true;
}

static bool skip(const char **at, const char *token)
{
    const char *start = *at + strspn(*at, " \t");
    if (strncmp(start, token, strlen(token)) != 0)
        return false;
    *at = start + strlen(token);
    return true;
}

static bool skip_prime(const char **at)
{
    return skip(at, "'") || skip(at, "\u2019") || skip(at, "\u2032");
}

/* Takes "(2)", and adds its digits to the name. */
static void take_index(char *name, const char **at)
{
    const size_t digits = **at == '(' ? strspn(*at + 1, DIGITS) : 0;
    if (digits && digits < 7 && (*at)[digits + 1] == ')') {
        strncat(name, *at + 1, digits);
        *at += digits + 2;
    }
    skip(at, "(t)");
}

static bool drop_ending(char *name, const char *ending)
{
    const size_t length = strlen(name), cut = strlen(ending);
    if (length <= cut || strcmp(name + length - cut, ending) != 0)
        return false;
    name[length - cut] = '\0';
    return true;
}

enum { NAME_ROOM = LIMIT_VARIABLE_BYTES + 32 };

/* Reads dx/dt, d/dt x, x', xdot, x_dot or dxdt, also with (2) or (t), and gives the name of the state. */
static bool scan_derivative(char *name, const char **at)
{
    const bool by_operator = skip(at, "d/dt");
    *at += strspn(*at, " \t");
    const size_t length = name_length(*at);
    snprintf(name, NAME_ROOM, "%.*s", (int)FLINT_MIN(length, LIMIT_VARIABLE_BYTES + 8), *at);
    *at += length;
    const bool starts_with_d = name[0] == 'd' && length > 1;
    const char *next = *at + strspn(*at, "(t)" DIGITS);
    const bool by_quotient = skip(&next, "/") && skip(&next, "dt"), by_prime = !by_quotient && skip_prime(&next);
    const bool by_name = !by_operator && !by_quotient && !by_prime;
    const bool by_dot = by_name && (drop_ending(name, "_dot") || drop_ending(name, "dot"));
    const bool by_d = by_quotient || (by_name && !by_dot && (drop_ending(name, "dt") || **at == '('));
    take_index(name, at);
    if (!by_name && !by_operator)
        *at = next;
    take_index(name, at);
    if (by_d && starts_with_d)
        memmove(name, name + 1, strlen(name));
    return *name && (by_d ? starts_with_d && !by_operator : by_operator + by_prime + by_dot == 1);
}

bool equations_detect(const char *text)
{
    char name[NAME_ROOM];
    return scan_derivative(name, &text) && skip(&text, "=");
}

static bool refuse_left_side(const char *text, const char *equals, Error *error)
{
    const int length = (int)FLINT_MIN(equals - text, 40);
    const char *second = strstr(text, "''"), *square = strstr(text, "/dt^2"), *plus = strchr(text, '+');
    if ((second && second < equals) || (square && square < equals))
        return error_set(error, ERROR_INPUT, "only first derivatives may stand; write x'' = g as x' = v and v' = g");
    if (plus && plus < equals && strspn(text_skip_spaces(plus + 1), "1="))
        return error_set(error, ERROR_INPUT, "this is a step in discrete time, but only continuous time is supported");
    return error_set(error, ERROR_INPUT, "'%.*s' is not the derivative of a state; write x' = ... or dx/dt = ...",
                     length, text);
}

/* Takes "EXPRESSION" or "DERIVATIVE = EXPRESSION". */
static bool add_equation(Equations *equations, Reader *reader, const char *text, size_t length, Place place)
{
    if (equations->count == LIMIT_STATES)
        return error_set(reader->error, ERROR_INPUT,
                         "f has more entries than the limit of %d states; a larger system must be linear, with a "
                         "matrix A",
                         LIMIT_STATES) ||
               place_locate(reader->error, place);
    Equation *equation = equations->items + equations->count++;
    char *whole = strndup(text, length), name[NAME_ROOM];
    *equation = (Equation){.text = whole, .place = place};
    const char *at = whole, *equals = strchr(whole, '=');
    if (!equals)
        return true;
    if (!scan_derivative(name, &at) || !skip(&at, "="))
        return refuse_left_side(whole, equals, reader->error) || place_locate(reader->error, place);
    equation->state = strdup(name);
    equation->place = place_within(place, whole, at);
    memmove(whole, at, strlen(at) + 1);
    return reader_check_name(reader, name, "a state") || place_locate(reader->error, place);
}

/* Equations stand on lines of their own, or between semicolons. A line without "=" continues the one before. */
static bool add_lines(Equations *equations, Reader *reader, const char *text, Place place)
{
    char *lines = strdup(text);
    for (char *comment = lines; (comment = strpbrk(comment, "#%"));)
        memset(comment, ' ', strcspn(comment, "\n"));
    bool ok = true;
    for (const char *start = lines, *end = lines; ok && *(start = end + strspn(end, " \t\n;"));) {
        end = start + strcspn(start, ";\n");
        while (*end == '\n' && end[1 + strcspn(end + 1, "=;\n")] != '=')
            end += 1 + strcspn(end + 1, ";\n");
        ok = add_equation(equations, reader, start, end - start, place_within(place, lines, start));
    }
    free(lines);
    return ok;
}

static bool add_entries(Equations *equations, Reader *reader, const json_t *f)
{
    for (size_t i = 0; i < json_array_size(f); i++) {
        const json_t *entry = json_array_get(f, i);
        if (!json_is_string(entry))
            return reader_refuse(reader, entry,
                                 "entry %zu of f must be an expression; a matrix goes under A, and walls "
                                 "under cone: {F: ...}",
                                 i + 1);
        if (!add_equation(equations, reader, json_string_value(entry), json_string_length(entry),
                          document_place(reader->document, entry)))
            return false;
    }
    return check_commas(reader, f);
}

static slong find_state(const Equations *equations, slong from, const char *state)
{
    for (slong i = from; i < equations->count; i++)
        if (strcmp(equations->items[i].state, state) == 0)
            return i;
    return -1;
}

static bool check_states(const Equations *equations, Reader *reader)
{
    for (slong i = 0; i < equations->count; i++)
        if (!equations->items[i].state != !equations->items[0].state)
            return error_set(reader->error, ERROR_INPUT, "give every equation its left side, such as x' =, or none") ||
                   place_locate(reader->error, equations->items[i].place);
    for (slong i = 0, again; i < equations->count && equations->items[i].state; i++)
        if ((again = find_state(equations, i + 1, equations->items[i].state)) >= 0)
            return error_set(reader->error, ERROR_INPUT, "%s has a second equation", equations->items[i].state) ||
                   place_locate(reader->error, equations->items[again].place);
    return true;
}

bool equations_read(Equations *equations, Reader *reader, const json_t *f)
{
    equations->items = flint_malloc(LIMIT_STATES * sizeof(Equation));
    const char *text = json_string_value(f);
    if (text && strchr(text, '='))
        return add_lines(equations, reader, text, document_place(reader->document, f)) &&
               check_states(equations, reader);
    if (!json_is_array(f))
        return reader_refuse(reader, f,
                             "f must be a list with one expression for each state, such as [-x1 + x2^2, -x2], or of "
                             "equations, such as [x' = y, y' = -x - y]");
    return add_entries(equations, reader, f) && check_states(equations, reader);
}

void equations_clear(Equations *equations)
{
    for (slong i = 0; i < equations->count; i++) {
        free(equations->items[i].state);
        free(equations->items[i].text);
    }
    flint_free(equations->items);
}

json_t *equations_names(const Equations *equations)
{
    if (!equations->count || !equations->items->state)
        return NULL;
    const char *first = equations->items->state;
    json_t *typed = json_array(), *numbered = json_array();
    for (slong i = 0; i < equations->count; i++) {
        json_t *name = json_sprintf("%.*s%ld", (int)strcspn(first, DIGITS), first, i + 1);
        if (find_state(equations, 0, json_string_value(name)) >= 0)
            json_array_append(numbered, name);
        json_decref(name);
        json_array_append_new(typed, json_string(equations->items[i].state));
    }
    const bool by_number = json_array_size(numbered) == json_array_size(typed);
    json_decref(by_number ? typed : numbered);
    return by_number ? numbered : typed;
}

bool equations_sort(Equations *equations, Reader *reader, const json_t *f)
{
    for (slong j = 0; j < equations->count && equations->items->state; j++) {
        const slong i = find_state(equations, j, reader->system->variables[j]);
        if (i < 0)
            return reader_refuse(reader, f, "the state %s has no equation", reader->system->variables[j]);
        const Equation found = equations->items[i];
        equations->items[i] = equations->items[j];
        equations->items[j] = found;
    }
    return true;
}
