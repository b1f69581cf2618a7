#include "input/parameters.h"

#include <stdlib.h>
#include <string.h>

#include "input/expression.h"
#include "model/limits.h"
#include "model/number.h"

static Parameter *append(Parameters *parameters, const char *name)
{
    parameters->items = flint_realloc(parameters->items, (parameters->count + 1) * sizeof(Parameter));
    Parameter *parameter = parameters->items + parameters->count++;
    *parameter = (Parameter){.name = name, .symbol = -1};
    fmpq_init(parameter->value);
    return parameter;
}

static bool declare(Reader *reader, const json_t *map)
{
    if (json_is_string(map) && !json_string_length(map))
        return true;
    if (!json_is_object(map))
        return reader_refuse(reader, map, "parameters must be names with values, such as {k: 2, R: 1e3}");
    if (json_object_size(map) > LIMIT_PARAMETERS)
        return reader_refuse(reader, map, "%zu parameters are past the limit of %d", json_object_size(map),
                             LIMIT_PARAMETERS);
    const char *name;
    json_t *value;
    json_object_foreach ((json_t *)map, name, value) {
        if (json_is_string(value) && !json_string_length(value))
            return reader_refuse_key(reader, value,
                                     "'%.40s' has no value; write  k: 2  with a space after the colon, decimals with a "
                                     "point, and quotes around a value that holds a comma",
                                     name);
        if (!reader_check_name(reader, name, "a parameter"))
            return reader_locate_key(reader, value);
        if (!json_is_string(value))
            return reader_refuse(reader, value, "the parameter %s must be one number, or an expression of others",
                                 name);
        append(&reader->parameters, name)->text = strdup(json_string_value(value));
    }
    return true;
}

static bool override(Parameters *parameters, char *assignment, Error *error)
{
    char *equals = strchr(assignment, '=');
    const char *name = text_skip_spaces(assignment);
    if (!equals || !name_length(name) || text_skip_spaces(name + name_length(name)) != equals)
        return error_set(error, ERROR_INPUT, "write NAME=VALUE, such as k=1.5");
    assignment[name - assignment + name_length(name)] = '\0';
    Parameter *parameter = parameters_find(parameters, name, strlen(name));
    if (!parameter)
        return parameters_refuse_name(parameters, name, error);
    free(parameter->text);
    parameter->text = strdup(equals + 1);
    parameter->overridden = true;
    return true;
}

/* Commas part the assignments, but for those in parentheses. */
static bool override_all(Parameters *parameters, const char *list, Error *error)
{
    bool ok = true;
    for (const char *start = list, *end; ok; start = end + 1) {
        end = text_find_outside(start, ",");
        char *assignment = strndup(start, end - start);
        ok = override(parameters, assignment, error);
        free(assignment);
        if (!*end)
            break;
    }
    return ok || error_locate(error, "--set %.60s", list);
}

static bool vary(Reader *reader, const ReadOptions *options, slong k)
{
    const char *name = options->names[k];
    Parameter *parameter = parameters_find(&reader->parameters, name, strlen(name));
    if (!parameter)
        return parameters_refuse_name(&reader->parameters, name, reader->error) ||
               error_locate(reader->error, "%s: --vary", reader->document->origin);
    if (parameter->overridden || parameter->varied)
        return error_set(reader->error, ERROR_INPUT, "--vary: %s is %s", name,
                         parameter->varied ? "varied twice" : "also given to --set");
    fmpq_add(parameter->value, options->box->low + k, options->box->high + k);
    fmpq_div_2exp(parameter->value, parameter->value, 1);
    parameter->state = PARAMETER_READ;
    parameter->symbol = k;
    parameter->varied = parameter->name;
    return true;
}

/* In a circuit 4.7k is 4700, so it is no product even beside a parameter k. */
static bool check_unit_prefix(const char *text, Error *error)
{
    static const char prefixes[] = "pnumkKMG";
    static const int exponents[] = {-12, -9, -6, -3, 3, 3, 6, 9};
    const int digits = (int)strspn(text, "0123456789.");
    const char *prefix = digits && text[digits] && !text[digits + 1] ? strchr(prefixes, text[digits]) : NULL;
    return !prefix || error_set(error, ERROR_INPUT, "units are not read; write %.*se%d, or %.*s*%c for a product",
                                digits, text, exponents[prefix - prefixes], digits, text, *prefix);
}

/* Definitions may come in any order: one that awaits another is tried again after it. */
static bool evaluate(Reader *reader, const json_t *map, Parameter *parameter)
{
    Scope *scope = &reader->constants;
    parameter->state = PARAMETER_READING;
    for (;;) {
        Place place = document_place(reader->document, json_object_get(map, parameter->name));
        scope->awaited = NULL;
        if (check_unit_prefix(parameter->text, reader->error) &&
            arithmetic_spend(&scope->arithmetic, 10 * (double)strlen(parameter->text)) &&
            expression_constant(parameter->value, parameter->text, scope, &place))
            break;
        if (!scope->awaited || scope->awaited->state == PARAMETER_READING)
            return parameter->overridden
                       ? error_locate(reader->error, "--set %s=%.60s", parameter->name, parameter->text)
                       : place_locate(reader->error, place);
        if (!evaluate(reader, map, scope->awaited))
            return false;
    }
    parameter->varied = scope->arithmetic.varied;
    parameter->state = PARAMETER_READ;
    return true;
}

bool reader_take_parameters(Reader *reader, const json_t *map)
{
    const ReadOptions *options = &reader->options;
    Parameters *parameters = &reader->parameters;
    bool ok = !map || declare(reader, map);
    for (const char *const *list = options->overrides; ok && list && *list; list++)
        ok = override_all(parameters, *list, reader->error);
    for (slong k = 0; ok && k < options->count; k++)
        ok = vary(reader, options, k);
    for (slong i = 0; ok && i < parameters->count; i++)
        ok = parameters->items[i].state == PARAMETER_READ || evaluate(reader, map, parameters->items + i);
    return ok;
}

json_t *parameters_to_json(const Parameters *parameters)
{
    json_t *json = parameters->count ? json_object() : NULL;
    for (slong i = 0; i < parameters->count; i++)
        json_object_set_new(json, parameters->items[i].name, number_to_json(parameters->items[i].value));
    return json;
}

void parameters_from_json(Parameters *parameters, const json_t *json)
{
    *parameters = (Parameters){0};
    const char *name;
    json_t *value;
    json_object_foreach ((json_t *)json, name, value) {
        Error ignored; /* the system has been validated */
        Parameter *parameter = append(parameters, name);
        number_from_json(parameter->value, value, &ignored);
        parameter->state = PARAMETER_READ;
    }
}
