#include "input/reader.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "input/word.h"
#include "model/limits.h"

void reader_init(Reader *reader, const Document *document, ReadOptions options, Error *error)
{
    *reader = (Reader){.document = document, .options = options, .notes = json_array(), .error = error};
    fmpq_mpoly_ctx_init(reader->no_states, 1, ORD_DEGLEX);
    scope_init(&reader->constants, reader->no_states, &reader->parameters, error);
    fmpq_mat_init(reader->pushes, 0, 0);
}

void reader_clear(Reader *reader)
{
    if (reader->family)
        scope_clear(&reader->symbols);
    if (reader->system)
        scope_clear(&reader->states);
    fmpq_mat_clear(reader->pushes);
    scope_clear(&reader->constants);
    fmpq_mpoly_ctx_clear(reader->no_states);
    parameters_clear(&reader->parameters);
    json_decref(reader->notes);
    json_decref(reader->labels);
    json_decref(reader->names);
}

void reader_open_scope(Scope *scope, const fmpq_mpoly_ctx_t ctx, Reader *reader)
{
    scope_init(scope, ctx, &reader->parameters, reader->error);
    scope->n = reader->system->n;
    scope->variables = reader->system->variables;
}

void reader_set_system(Reader *reader, System *system)
{
    const ReadOptions *options = &reader->options;
    reader->system = system;
    reader_open_scope(&reader->states, system->ctx, reader);
    if (!options->count)
        return;
    reader->family = family_create(system, options->count, options->names, options->box);
    reader_open_scope(&reader->symbols, reader->family->ctx, reader);
    reader->symbols.varied = VARIED_IS_SYMBOL;
    reader->symbols.arithmetic.symbols = options->count;
}

static int find_key(const char *key, const char *const *keys)
{
    for (int i = 0; keys[i]; i++)
        if (strcmp(key, keys[i]) == 0)
            return i;
    return word_find(key, keys);
}

bool reader_take_keys(const json_t **values, Reader *reader, const json_t *map, const char *const *keys)
{
    for (int i = 0; keys[i]; i++)
        values[i] = NULL;
    const char *key;
    json_t *value;
    json_object_foreach ((json_t *)map, key, value) {
        const int i = find_key(key, keys);
        if (i >= 0 && !values[i]) {
            values[i] = value;
            continue;
        }
        if (i < 0)
            word_unknown(reader->error, "key", key, keys);
        else
            error_set(reader->error, ERROR_INPUT, "the key '%s' is repeated as '%s'", keys[i], key);
        return reader_locate_key(reader, value);
    }
    return true;
}

bool reader_check_foreign_keys(Reader *reader, const json_t *map)
{
    static const char *const times[] = {"time",     "discrete",    "continuous",    "dt", "Ts",
                                        "timestep", "sample-time", "sampling-time", NULL};
    const char *key;
    json_t *value;
    json_object_foreach ((json_t *)map, key, value) {
        if (word_find(key, times) >= 0)
            return reader_refuse_key(reader, value,
                                     "there is no key '%s': only continuous time, x' = f(x), is supported", key);
        if (strcmp(key, "B") == 0 || strcmp(key, "C") == 0 || strcmp(key, "D") == 0)
            return reader_refuse_key(reader, value,
                                     "a system has no inputs or outputs, so close the loop in A or f. A constant term "
                                     "is b, and B, C and D of a complementarity system go under complementarity");
    }
    return true;
}

bool reader_check_name(Reader *reader, const char *name, const char *what)
{
    if (!name || !*name || name[name_length(name)])
        return error_set(reader->error, ERROR_INPUT,
                         "%s must be a name of ASCII letters, digits and _ that starts with no digit", what);
    return strlen(name) <= LIMIT_VARIABLE_BYTES ||
           error_set(reader->error, ERROR_INPUT, "the name is past the limit of %d characters", LIMIT_VARIABLE_BYTES);
}

bool reader_check_comma(Reader *reader, const json_t *left, const json_t *right)
{
    const char *text = json_string_value(left);
    if (!text || !json_is_string(right) || !strspn(json_string_value(right), "0123456789"))
        return true;
    size_t start = strlen(text);
    while (start && strchr("0123456789", text[start - 1]))
        start--;
    if (!text[start] || (start && !strchr(" +-(=", text[start - 1])))
        return true;
    const Place end = place_within(document_place(reader->document, left), text, text + strlen(text));
    const Place next = document_place(reader->document, right);
    return !end.line || next.line != end.line || next.column != end.column + 1 ||
           error_set(reader->error, ERROR_INPUT, MAY_BE_DECIMAL_COMMA) || place_locate(reader->error, end);
}

void reader_note(Reader *reader, Place place, const char *format, ...)
{
    Error note; /* masks what the input may hold */
    char text[sizeof note.message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    error_set(&note, ERROR_NONE, "%s", text);
    place_locate(&note, place);
    json_array_append_new(reader->notes, json_string(note.message));
}

bool reader_locate(Reader *reader, const json_t *value)
{
    return place_locate(reader->error, document_place(reader->document, value));
}

bool reader_locate_key(Reader *reader, const json_t *value)
{
    return place_locate(reader->error, document_key_place(reader->document, value));
}
