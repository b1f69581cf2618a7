#include "input/scope.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "input/word.h"

enum { LONGEST_SHOWN = 40 };

void parameters_clear(Parameters *parameters)
{
    for (slong i = 0; i < parameters->count; i++) {
        free(parameters->items[i].text);
        fmpq_clear(parameters->items[i].value);
    }
    flint_free(parameters->items);
}

void scope_init(Scope *scope, const fmpq_mpoly_ctx_t ctx, const Parameters *parameters, Error *error)
{
    *scope = (Scope){.kinks = {.arithmetic = &scope->arithmetic}, .parameters = parameters};
    arithmetic_init(&scope->arithmetic, ctx, error);
}

void scope_clear(Scope *scope)
{
    kinks_clear(&scope->kinks);
    arithmetic_clear(&scope->arithmetic);
}

size_t name_length(const char *text)
{
    size_t length = 0;
    for (char c = *text;
         (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' || (length && c >= '0' && c <= '9');)
        c = text[++length];
    return length;
}

static bool is_named(const char *whole, const char *name, size_t length)
{
    return strncmp(whole, name, length) == 0 && !whole[length];
}

slong scope_variable(const Scope *scope, const char *name, size_t length)
{
    for (slong j = 0; j < scope->n; j++)
        if (is_named(scope->variables[j], name, length))
            return j;
    return -1;
}

Parameter *parameters_find(const Parameters *parameters, const char *name, size_t length)
{
    for (slong i = 0; i < parameters->count; i++)
        if (is_named(parameters->items[i].name, name, length))
            return parameters->items + i;
    return NULL;
}

static bool knows(const Scope *scope, const char *name, size_t length)
{
    return scope_variable(scope, name, length) >= 0 || parameters_find(scope->parameters, name, length);
}

bool scope_knows(const Scope *scope, const char *text)
{
    return knows(scope, text, name_length(text));
}

bool scope_check_number(const Scope *scope, const char *text, size_t length)
{
    const char *digits = text + strspn(text, "+-"), *letter = digits + strspn(digits, "0123456789.");
    const bool is_power_of_ten = letter == digits + 1 && *digits == '1';
    if (letter >= text + length || is_power_of_ten || !scope_knows(scope, letter))
        return true;
    return error_set(scope->arithmetic.error, ERROR_INPUT,
                     "'%.*s' may be one number, or a product with %.*s; write a *, or the number without an exponent",
                     (int)FLINT_MIN(length, LONGEST_SHOWN), text, (int)name_length(letter), letter);
}

bool parameters_refuse_name(const Parameters *parameters, const char *name, Error *error)
{
    if (!parameters->count)
        return error_set(error, ERROR_INPUT, "'%.40s' is not a parameter; declare it like  parameters: {%.40s: 1}",
                         name, name);
    char list[400] = "";
    for (size_t i = 0, used = 0; i < (size_t)parameters->count && used < sizeof list; i++)
        used += snprintf(list + used, sizeof list - used, "%s%s", i ? ", " : "", parameters->items[i].name);
    return error_set(error, ERROR_INPUT, "'%.40s' is not a parameter; the system has %s", name, list);
}

/* Writes "x1*x2" for "x1x2", taking the longest known name each time. `out` has twice the room of the name. */
static bool split_product(char *out, const Scope *scope, const char *name)
{
    while (*name) {
        size_t length = strlen(name);
        while (length && !knows(scope, name, length))
            length--;
        if (!length)
            return false;
        out = mempcpy(out, name, length);
        name += length;
        *out++ = *name ? '*' : '\0';
    }
    return true;
}

/* Whether the two differ only in letter case and underscores. */
static bool look_alike(const char *a, const char *b)
{
    for (;; a++, b++) {
        a += strspn(a, "_");
        b += strspn(b, "_");
        if (!*a || strncasecmp(a, b, 1) != 0)
            return !*a && !*b;
    }
}

static const char *similar_name(const Scope *scope, const char *name)
{
    for (slong j = 0; j < scope->n; j++)
        if (look_alike(name, scope->variables[j]))
            return scope->variables[j];
    for (slong i = 0; i < scope->parameters->count; i++)
        if (look_alike(name, scope->parameters->items[i].name))
            return scope->parameters->items[i].name;
    return NULL;
}

static void list_variables(char *list, size_t size, const Scope *scope)
{
    char *const *names = scope->variables;
    const slong n = scope->n;
    const char *middle = n == 3 ? names[1] : "...";
    snprintf(list, size, "%s%s%s%s%s", names[0], n > 2 ? ", " : "", n > 2 ? middle : "", n > 1 ? ", " : "",
             n > 1 ? names[n - 1] : "");
}

static bool refuse_in_field(const Scope *scope, const char *name, const char *rest)
{
    Error *error = scope->arithmetic.error;
    char states[4 * LONGEST_SHOWN];
    list_variables(states, sizeof states, scope);
    if (*rest == '[' || (*rest == '(' && strspn(rest + 1, "0123456789") && strlen(name) == 1))
        return error_set(error, ERROR_INPUT, "'%s%.*s' is not a variable; write the states as %s", name,
                         (int)FLINT_MIN(strcspn(rest, "])") + 1, LONGEST_SHOWN), rest, states);
    if (strcmp(name, "t") == 0)
        return error_set(error, ERROR_INPUT,
                         "'t' is not a variable, and the system must not depend on time; the states are %s", states);
    return error_set(error, ERROR_INPUT,
                     "'%s' is not a variable; the states are %s. Name them under variables, or give a constant like  "
                     "parameters: {%s: 1}",
                     name, states, name);
}

bool scope_refuse_name(const Scope *scope, const char *text)
{
    static const char *const infinite[] = {"inf", "infinity", "nan", NULL};
    static const char *const missing[] = {"n/a", "na", "null", "none", "missing", NULL};
    Error *error = scope->arithmetic.error;
    const char *rest = text + name_length(text), *kind = scope->n ? "a variable" : "a number or a parameter";
    const size_t member = *rest == '.' ? name_length(rest + 1) : 0; /* as in np.sin */
    rest += member && rest[1 + member] == '(' ? 1 + member : 0;
    char name[LONGEST_SHOWN + 1], product[2 * sizeof name];
    snprintf(name, sizeof name, "%.*s", (int)FLINT_MIN(rest - text, LONGEST_SHOWN), text);
    if (similar_name(scope, name))
        return error_set(error, ERROR_INPUT, "'%s' is not %s; did you mean %s?", name, kind, similar_name(scope, name));
    if (*rest == '(' && (strlen(name) > 1 || !strspn(rest + 1, "0123456789")))
        return error_set(error, ERROR_INPUT,
                         "the function '%s' is not supported; there are + - * / and whole powers, and min, max, abs "
                         "and sat of affine terms%s",
                         name, scope->n ? "" : "; write an irrational number as a decimal");
    if (split_product(product, scope, name))
        return error_set(error, ERROR_INPUT, "'%s' is not %s; for a product write %s", name, kind, product);
    if (strcasecmp(name, "pi") == 0)
        return error_set(error, ERROR_INPUT, "'%s' is not %s; numbers are exact, so write it as a decimal", name, kind);
    if (word_find(name, infinite) >= 0)
        return error_set(error, ERROR_INPUT, "'%s' is not a finite number%s", name,
                         scope->n ? "; leave out a bound that is infinite" : "");
    if (!scope->n && (word_find(name, missing) >= 0 || word_find(text, missing) >= 0))
        return error_set(error, ERROR_INPUT, "'%.40s' stands for a missing value, but a number is needed", text);
    if (scope->n)
        return refuse_in_field(scope, name, rest);
    return error_set(error, ERROR_INPUT, "'%s' is not %s; give a constant like  parameters: {%s: 1}", name, kind, name);
}
