#include "input/read.h"

#include <stdlib.h>
#include <string.h>

#include "input/equations.h"
#include "input/fields.h"
#include "input/matrix.h"
#include "input/parameters.h"
#include "input/saved.h"
#include "input/sets.h"
#include "input/word.h"
#include "model/file.h"
#include "model/limits.h"
#include "model/utf8.h"

/* Line ends and tabs become spaces. */
static bool take_name(Reader *reader, const json_t *value)
{
    if (!json_is_string(value))
        return reader_refuse(reader, value, "the name must be text; put it in quotes");
    if (json_string_length(value) > LIMIT_NAME_BYTES)
        return reader_refuse(reader, value, "the name is past the limit of %d bytes", LIMIT_NAME_BYTES);
    free(reader->system->name);
    char *name = reader->system->name = strdup(json_string_value(value)), *end = name;
    bool ascii = true;
    for (int length; *name; name += length) {
        uint32_t code;
        length = utf8_read(&code, name);
        ascii = ascii && length == 1;
        if (strchr(" \t\r\n", *name))
            *name = ' ';
        else if (!length || utf8_is_control(code))
            return reader_refuse(reader, value, "the name holds the control character U+%04X", code);
        else
            end = name + length;
    }
    *end = '\0';
    if (reader->document->is_latin && !ascii)
        reader_note(
            reader, document_place(reader->document, value),
            "the file is not UTF-8, so the name is read as Latin-1; if that garbles it, save the file as UTF-8");
    return true;
}

static bool take_search(Reader *reader, const json_t *map)
{
    static const char *const keys[] = {"method", "r",          "degree",   "depth",      "partition",
                                       "all",    "group-size", "converge", "time-limit", "memory-limit",
                                       "expect", "solver",     "enlarge",  NULL};
    const json_t *values[sizeof keys / sizeof *keys];
    if (json_is_string(map) && !json_string_length(map))
        return true;
    if (!json_is_object(map))
        return reader_refuse(reader, map, "search must hold options of solve, such as {degree: \"2:6\"}");
    if (!reader_take_keys(values, reader, map, keys))
        return false;
    reader->system->search = json_object();
    for (int i = 0; keys[i]; i++) {
        if (!values[i])
            continue;
        if (!json_is_string(values[i]))
            return reader_refuse(reader, values[i], "%s takes one value; write a range as \"2:6\"", keys[i]);
        const Place place = document_place(reader->document, values[i]);
        Error where; /* masks what a file's name may hold */
        error_set(&where, ERROR_NONE, "%s:%ld:%ld", place.origin, place.line, place.column);
        json_object_set_new(reader->system->search, keys[i],
                            json_pack("{ssss}", "value", json_string_value(values[i]), "place", where.message));
    }
    return true;
}

static bool take_system(Reader *reader)
{
    enum {
        NAME,
        VARIABLES,
        MATRIX,
        FIELD,
        OFFSET,
        MODES,
        PARAMETERS,
        CONE,
        CONSTRAINTS,
        REFLECTION,
        ROWS,
        POINT,
        SEARCH
    };
    static const char *const keys[] = {
        "name",       "variables",       "A",           "f",      "b", "modes", "parameters", "cone", "constraints",
        "reflection", "complementarity", "equilibrium", "search", NULL};
    const json_t *root = reader->document->root, *values[sizeof keys / sizeof *keys];
    if (!json_is_object(root))
        return reader_refuse(reader, root,
                             "a system is made of lines like  A: [[-1, 0], [0, -1]]  with a colon and a "
                             "space after each key");
    if (json_object_get(root, "verdict") && json_object_get(root, "system"))
        return reader_refuse(reader, root, "this is a result, but a system is needed");
    /* The system of a result is a system file too. What it adds to the equilibrium is found again. */
    if (json_object_get(root, "equilibrium")) {
        json_object_del(reader->document->root, "multipliers");
        json_object_del(reader->document->root, "radius");
    }
    if (!reader_check_foreign_keys(reader, root) || !reader_take_keys(values, reader, root, keys))
        return false;
    const FieldKeys field = {values[MATRIX], values[OFFSET], values[FIELD]};
    const SetKeys set = {values[CONE], values[CONSTRAINTS], values[REFLECTION], values[ROWS], values[POINT]};
    if (!reader_take_parameters(reader, values[PARAMETERS]) ||
        !reader_take_fields(reader, field, values[MODES], values[VARIABLES]) ||
        (values[NAME] && !take_name(reader, values[NAME])) || (values[SEARCH] && !take_search(reader, values[SEARCH])))
        return false;
    reader->system->parameters = parameters_to_json(&reader->parameters);
    return reader_take_set(reader, set);
}

/* What reading gives: a system, or a family that holds it. Both are NULL after a failure. */
typedef struct {
    System *system;
    Family *family;
} Outcome;

static Outcome read_document(const Document *document, ReadOptions options, Error *error)
{
    Reader reader;
    Error cause = {0}; /* a reading that is tried and given up leaves one behind */
    reader_init(&reader, document, options, &cause);
    const bool ok = take_system(&reader);
    if (ok && options.notes)
        json_array_extend(options.notes, reader.notes);
    reader_clear(&reader);
    if (ok)
        return (Outcome){reader.system, reader.family};
    *error = cause;
    if (reader.family)
        family_destroy(reader.family);
    else
        system_destroy(reader.system);
    return (Outcome){0};
}

/* A file may hold nothing but equations, or a list of rows. */
static const char *implied_key(const json_t *root)
{
    if (json_is_string(root))
        return equations_detect(json_string_value(root)) ? "f" : NULL;
    return json_is_array(json_array_get(root, 0)) ? "A" : NULL;
}

static Outcome read_bytes(Document *document, const char *bytes, size_t size, ReadOptions options, Error *error)
{
    const bool loaded = document_load(document, bytes, size, error);
    const char *bare = loaded ? implied_key(document->root) : NULL;
    if (bare)
        document->root = json_pack("{sO}", bare, document->root);
    const Outcome outcome = loaded ? read_document(document, options, error) : (Outcome){0};
    if (bare)
        json_decref(document->root);
    document_clear(document);
    return outcome;
}

/* A matrix file stands for the system file that names it as A. */
static Outcome read_matrix_file(const char *path, ReadOptions options, Error *error)
{
    Document document = {.origin = path, .path = "", .names_a_file = true};
    document.root = json_pack("{so}", "A", json_string_nocheck(path));
    const Outcome outcome = read_document(&document, options, error);
    json_decref(document.root);
    return outcome;
}

static Outcome read_path(const char *path, ReadOptions options, Error *error)
{
    if (saved_is_matrix_file(path))
        return read_matrix_file(path, options, error);
    Document document = {.origin = file_name(path), .path = path};
    size_t size;
    char *bytes = file_read(path, LIMIT_SYSTEM_BYTES, &size, error);
    const Outcome outcome = bytes ? read_bytes(&document, bytes, size, options, error) : (Outcome){0};
    free(bytes);
    return outcome;
}

System *system_read(const char *path, Error *error)
{
    return system_read_with(path, NULL, error);
}

System *system_read_with(const char *path, const char *const *overrides, Error *error)
{
    return system_read_by(path, (ReadOptions){.overrides = overrides}, error);
}

System *system_read_by(const char *path, ReadOptions options, Error *error)
{
    return read_path(path, options, error).system;
}

Family *family_read(const char *path, const char *const *overrides, slong count, char *const *names,
                    const ParameterBox *box, Error *error)
{
    return family_read_by(path, (ReadOptions){overrides, .count = count, .names = names, .box = box}, error);
}

Family *family_read_by(const char *path, ReadOptions options, Error *error)
{
    return read_path(path, options, error).family;
}

System *system_parse(const char *text, const char *origin, Error *error)
{
    const size_t size = strlen(text);
    Document document = {.origin = origin};
    if (size <= LIMIT_SYSTEM_BYTES)
        return read_bytes(&document, text, size, (ReadOptions){0}, error).system;
    error_set(error, ERROR_INPUT, "%s: the text is larger than the limit of %d MiB", origin, LIMIT_SYSTEM_BYTES >> 20);
    return NULL;
}
