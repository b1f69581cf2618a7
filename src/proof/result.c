#include "proof/result.h"

#include <stdlib.h>
#include <string.h>

#include "model/file.h"
#include "model/json.h"
#include "model/limits.h"
#include "model/number.h"
#include "model/text.h"

static bool is_study(const json_t *result)
{
    return json_object_get(result, "cells") || json_object_get(result, "rate");
}

static bool read_envelope(Result *result, Error *error)
{
    const json_t *json = result->json;
    const json_int_t format = json_integer_value(json_object_get(json, "format"));
    if (format < 1)
        return error_set(error, ERROR_INPUT, "this is not a result: it has no \"format\" number");
    if (format > RESULT_FORMAT)
        return error_set(error, ERROR_INPUT,
                         "the result has format %lld, but this version reads up to %d; "
                         "use a newer conelyap",
                         format, RESULT_FORMAT);
    if (is_study(json) && json_object_get(json, "verdict"))
        return error_set(error, ERROR_REJECTED, "a map or a rate has no \"verdict\" of its own");
    if (!is_study(json) && (!verdict_parse(&result->verdict, json_string_value(json_object_get(json, "verdict"))) ||
                            !json_has_text(json, "verdict", verdict_name(result->verdict))))
        return error_set(error, ERROR_INPUT, "\"verdict\" must be stable, unstable, not-attractive or unknown");
    if (!json_is_object(json_object_get(json, "system")))
        return error_set(error, ERROR_INPUT, "the result holds no \"system\"");
    result->system = system_from_json(json_object_get(json, "system"), error);
    if (result->system)
        system_notes_from_json(result->system, json_object_get(json, "given"));
    return result->system;
}

static bool read_function(Result *result, const char *key, Error *error)
{
    const json_t *json = json_object_get(result->json, key);
    if (!json_is_object(json))
        return error_set(error, ERROR_REJECTED, "the result holds no \"%s\"", key);
    const json_t *kind = json_object_get(json_object_get(result->json, "proof"), "kind");
    bool read = true;
    if (json_is_text(kind, "shaped")) {
        read = result->has_shape = shape_from_json(&result->shape, json, error);
        result->has_function = read && !shape_uses_lambda(&result->shape);
        if (result->has_function)
            shape_get_function(&result->function, &result->shape);
    } else if (!kind || json_object_get(json, "numerator")) {
        read = result->has_function = function_from_json(&result->function, json, result->system, error);
    }
    return read || error_locate(error, "%s", key);
}

static bool read_claim(Result *result, Error *error)
{
    if (result->verdict == VERDICT_STABLE)
        return read_function(result, "lyapunov", error) &&
               scope_from_json(&result->local, result->level, result->json, error);
    if (result->verdict == VERDICT_UNSTABLE &&
        json_has_text(json_object_get(result->json, "witness"), "kind", "function"))
        return read_function(result, "witness", error);
    return true;
}

Result *result_from_json(json_t *json, Error *error)
{
    Result *result = flint_calloc(1, sizeof *result);
    result->json = json_incref(json);
    fmpq_init(result->level);
    if (read_envelope(result, error)) {
        function_init(&result->function, result->system);
        shape_init(&result->shape, result->system);
        if (read_claim(result, error))
            return result;
    }
    result_destroy(result);
    return NULL;
}

void result_destroy(Result *result)
{
    if (!result)
        return;
    if (result->system) {
        function_clear(&result->function, result->system);
        shape_clear(&result->shape);
    }
    system_destroy(result->system);
    fmpq_clear(result->level);
    json_decref(result->json);
    flint_free(result);
}

static const char *end_of_string(const char *at)
{
    while (*(at += strcspn(at, "\"\\")) == '\\' && at[1])
        at += 2;
    return at;
}

/* Counts before Jansson allocates. A list or a map takes the room of several plain values. */
static bool within_limits(const char *text, const char *origin, Error *error)
{
    enum { CONTAINER_VALUES = 4 };
    long depth = 0, values = 0;
    for (const char *at = text; *(at += strcspn(at, "\"[]{},")); at += *at != '\0') {
        const bool opens = *at == '[' || *at == '{';
        depth += opens - (*at == ']' || *at == '}');
        values += opens ? CONTAINER_VALUES : *at == ',';
        if (depth > LIMIT_NESTING || values > LIMIT_RESULT_VALUES) {
            error_set(error, ERROR_INPUT, "the result passes the limit of %d levels of nesting or %d values",
                      LIMIT_NESTING, LIMIT_RESULT_VALUES);
            return place_locate(error, place_within((Place){origin, 1, 1}, text, at));
        }
        if (*at == '"')
            at = end_of_string(at + 1);
    }
    return true;
}

static json_t *load(const char *text, size_t size, const char *origin, Error *error)
{
    if (!within_limits(text, origin, error))
        return NULL;
    json_error_t fault;
    json_t *json = json_loadb(text, size, JSON_REJECT_DUPLICATES, &fault);
    if (!json) {
        error_set(error, ERROR_INPUT, "not a result in JSON: %s", fault.text);
        place_locate(error, (Place){origin, fault.line, FLINT_MAX(fault.column, 1)});
    }
    return json;
}

Result *result_read(const char *path, Error *error)
{
    const char *origin = file_name(path);
    size_t size;
    char *text = file_read(path, LIMIT_RESULT_BYTES, &size, error);
    if (text && (unsigned char)*text >= 0xEF) { /* an editor's byte-order mark */
        char *bytes = text;
        text = text_decode(bytes, size, origin, error);
        size = text ? strlen(text) : 0;
        free(bytes);
    }
    json_t *json = text ? load(text, size, origin, error) : NULL;
    free(text);
    Result *result = json ? result_from_json(json, error) : NULL;
    if (json && !result)
        error_locate(error, "%s", origin);
    json_decref(json);
    return result;
}

enum { DUMP_FLAGS = JSON_ENCODE_ANY | JSON_REAL_PRECISION(15), INDENT = 2 };

static void write_value(FILE *stream, const json_t *json, int depth);

static void write_map(FILE *stream, const json_t *map, int depth)
{
    const char *key, *before = "{";
    json_t *value;
    json_object_foreach ((json_t *)map, key, value) {
        json_t *name = json_string(key);
        fprintf(stream, "%s\n%*s", before, INDENT * (depth + 1), "");
        json_dumpf(name, stream, DUMP_FLAGS);
        json_decref(name);
        fputs(": ", stream);
        if (strcmp(key, "proof") == 0)
            json_dumpf(value, stream, DUMP_FLAGS | JSON_COMPACT);
        else
            write_value(stream, value, depth + 1);
        before = ",";
    }
    fprintf(stream, "\n%*s}", INDENT * depth, "");
}

/* The outer maps get a line for each key, and their lists a line for each row, term or node. */
static void write_value(FILE *stream, const json_t *json, int depth)
{
    const json_t *first = json_array_get(json, 0);
    if (json_object_size(json) && depth < 3) {
        write_map(stream, json, depth);
    } else if (json_is_array(first) || json_is_object(first)) {
        for (size_t i = 0; i < json_array_size(json); i++) {
            fprintf(stream, "%s\n%*s", i ? "," : "[", INDENT * (depth + 1), "");
            json_dumpf(json_array_get(json, i), stream, DUMP_FLAGS);
        }
        fprintf(stream, "\n%*s]", INDENT * depth, "");
    } else {
        json_dumpf(json, stream, DUMP_FLAGS);
    }
}

int result_format(const json_t *result, const System *system)
{
    const bool released =
        system->kind == SYSTEM_CONIC && !json_object_get(json_object_get(result, "proof"), "kind") && !is_study(result);
    return released ? 1 : RESULT_FORMAT;
}

bool result_write(const char *path, const json_t *json, Error *error)
{
    OutputFile file;
    if (!output_open(&file, path, error))
        return false;
    write_value(file.stream, json, 0);
    fputc('\n', file.stream);
    return output_commit(&file, error);
}
