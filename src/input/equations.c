#include "input/equations.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "model/limits.h"

#define DIGITS "0123456789"

static bool check_commas(Reader *reader, const json_t *f)
{
    for (size_t i = 1; i < json_array_size(f); i++)
        if (!reader_check_comma(reader, json_array_get(f, i - 1), json_array_get(f, i)))
            return false;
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

/* dx or dx2 */
static bool is_d_and_letter(const char *name)
{
    return name[0] == 'd' && name_length(name + 1) && !name[2 + strspn(name + 2, DIGITS)];
}

enum { NAME_ROOM = LIMIT_VARIABLE_BYTES + 32 };

/* Reads dx/dt, d/dt x, x', xdot, x_dot, dx or dxdt, also with (2) or (t), and gives the name of the state. */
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
    const bool by_d =
        by_quotient || (by_name && !by_dot && (drop_ending(name, "dt") || **at == '(' || is_d_and_letter(name)));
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

/* An equation ends at a semicolon, or before the next left side, since YAML may have joined their lines. A line without
 * "=" continues the one before. */
static const char *equation_end(const char *start)
{
    const char *at = start + strcspn(start, "=;");
    for (; *at && *at != ';'; at++) {
        const bool parts = strchr(" ,", *at) && name_length(at + 1) && equations_detect(at + 1);
        if (parts || (*at == '\n' && at[1 + strcspn(at + 1, "=;\n")] == '='))
            break;
    }
    while (at > start + 1 && strchr(" ,", at[-1]))
        at--;
    return at;
}

/* As in MATLAB or Python: "[-x(1); -x(2)]", also after "@(t, x)". Blanks what is around the entries. */
static bool strip_brackets(char *text)
{
    char *open = text + strspn(text, " \n"), *close = strrchr(text, ']');
    if (strncmp(open, "@(", 2) == 0)
        open = strchrnul(open, '[');
    if (*open != '[' || !close || close < open || close[1 + strspn(close + 1, " \n;")])
        return false;
    memset(text, ' ', open + 1 - text);
    *close = '\0';
    return true;
}

/* Takes a text of several entries, which it changes. */
static bool add_lines(Equations *equations, Reader *reader, char *lines, const char *separators, Place place)
{
    for (char *comment = lines; (comment = strpbrk(comment, "#%"));)
        memset(comment, ' ', strcspn(comment, "\n"));
    const bool has_sides = strchr(lines, '=');
    bool ok = true;
    for (const char *start, *end = lines; ok && *(start = end + strspn(end, " \t\n;,"));) {
        end = has_sides ? equation_end(start) : text_find_outside(start, separators);
        ok = add_equation(equations, reader, start, end - start, place_within(place, lines, start));
    }
    return ok;
}

static bool add_entry(Equations *equations, Reader *reader, const json_t *entry)
{
    const char *text = json_string_value(entry);
    const Place place = document_place(reader->document, entry);
    if (text_open_parentheses(text) > 0)
        return reader_refuse(reader, entry, "a parenthesis is not closed in this entry of f");
    if (!strchr(text, ';'))
        return add_equation(equations, reader, text, strlen(text), place);
    char *lines = strdup(text);
    const bool ok = add_lines(equations, reader, lines, ";", place);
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
        if (!add_entry(equations, reader, entry))
            return false;
    }
    return check_commas(reader, f);
}

/* {x: y, y: -x}, where a key may also be the derivative. */
static bool add_pairs(Equations *equations, Reader *reader, const json_t *f)
{
    const char *key;
    json_t *value;
    json_object_foreach ((json_t *)f, key, value) {
        const char *text = json_string_value(value), *end = key;
        char name[NAME_ROOM];
        const bool is_derivative = key[name_length(key)] && scan_derivative(name, &end) && !*end;
        if (!text || !*text || strchr(text, '='))
            return reader_refuse_key(reader, value,
                                     "expected a state, a colon and its derivative, such as  x: -x + y  with quotes "
                                     "around one that holds a comma");
        if (!reader_check_name(reader, is_derivative ? name : key, "a state"))
            return reader_locate_key(reader, value);
        if (!add_equation(equations, reader, text, strlen(text), document_place(reader->document, value)))
            return false;
        equations->items[equations->count - 1].state = strdup(is_derivative ? name : key);
    }
    return true;
}

static bool add_text(Equations *equations, Reader *reader, const json_t *f)
{
    char *lines = strdup(json_is_string(f) ? json_string_value(f) : "");
    const bool ok = strip_brackets(lines) || strchr(lines, '=')
                        ? add_lines(equations, reader, lines, ";,", document_place(reader->document, f))
                        : reader_refuse(reader, f,
                                        "f must be a list with one expression for each state, such as [-x1 + x2^2, "
                                        "-x2], or of equations, such as [x' = y, y' = -x - y]");
    free(lines);
    return ok;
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
    return (json_is_array(f)    ? add_entries
            : json_is_object(f) ? add_pairs
                                : add_text)(equations, reader, f) &&
           check_states(equations, reader);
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
