#include "input/reader.h"

#include <stdlib.h>
#include <string.h>

#include "input/matrix.h"
#include "input/read.h"
#include "model/cone.h"
#include "model/file.h"
#include "model/limits.h"
#include "model/reflection.h"
#include "model/utf8.h"
#include "model/word.h"

bool reader_take_keys(const json_t **values, Reader *reader, const json_t *map, const char *const *keys)
{
    for (int i = 0; keys[i]; i++)
        values[i] = NULL;
    const char *key;
    json_t *value;
    json_object_foreach ((json_t *)map, key, value) {
        const int i = word_find(key, keys);
        if (i >= 0 && !values[i]) {
            values[i] = value;
            continue;
        }
        if (i < 0)
            word_unknown(reader->error, "key", key, keys);
        else
            error_set(reader->error, ERROR_INPUT, "the key '%s' is repeated as '%s'", keys[i], key);
        return place_locate(reader->error, document_key_place(reader->document, value));
    }
    return true;
}

static bool locate(Reader *reader, const json_t *value)
{
    return place_locate(reader->error, document_place(reader->document, value));
}

/* Line ends and tabs become spaces. */
static bool take_name(Reader *reader, const json_t *value)
{
    if (!json_is_string(value))
        return reader_refuse(reader, value, "the name must be text; put it in quotes");
    if (json_string_length(value) > LIMIT_NAME_BYTES)
        return reader_refuse(reader, value, "the name is past the limit of %d bytes", LIMIT_NAME_BYTES);
    free(reader->system->name);
    char *name = reader->system->name = strdup(json_string_value(value)), *end = name;
    for (int length; *name; name += length) {
        uint32_t code;
        length = utf8_read(&code, name);
        if (strchr(" \t\r\n", *name))
            *name = ' ';
        else if (!length || utf8_is_control(code))
            return reader_refuse(reader, value, "the name holds the control character U+%04X", code);
        else
            end = name + length;
    }
    *end = '\0';
    return true;
}

static bool take_cone_keyword(Reader *reader, const json_t *value)
{
    static const char *const keywords[] = {"orthant", "free", NULL};
    const char *word = value ? json_string_value(value) : "orthant";
    const int chosen = word ? word_find(word, keywords) : -1;
    if (chosen < 0 && word && word_nearest(word, keywords))
        return word_unknown(reader->error, "cone", word, keywords) || locate(reader, value);
    if (chosen < 0)
        return reader_refuse(reader, value, "the cone must be orthant, free, {F: [[...]]} or {rays: [[...]]}");
    fmpq_mat_t F;
    fmpq_mat_init(F, chosen == 0 ? reader->system->n : 0, reader->system->n);
    fmpq_mat_one(F);
    const bool ok = cone_set_walls(reader->system, F, reader->error);
    fmpq_mat_clear(F);
    return ok;
}

static bool take_cone(Reader *reader, const json_t *cone, const json_t *reflection)
{
    static const char *const keys[] = {"F", "rays", NULL};
    const json_t *values[2];
    if (!json_is_object(cone))
        return take_cone_keyword(reader, cone);
    if (!reader_take_keys(values, reader, cone, keys))
        return false;
    if (!values[0] == !values[1])
        return reader_refuse(reader, cone, "the cone needs exactly one of F and rays");
    const bool by_rays = values[1];
    if (by_rays && reflection)
        return reader_refuse(reader, reflection,
                             "the columns of a reflection follow the rows of F, so give the cone "
                             "by F and not by rays");
    const MatrixShape shape = {keys[by_rays],     LIMIT_WALLS,  by_rays ? "rays" : "walls",
                               reader->system->n, "the system", "state"};
    fmpq_mat_t rows;
    fmpq_mat_init(rows, 0, 0);
    const bool ok = matrix_read(rows, reader->document, values[by_rays], shape, reader->error) &&
                    ((by_rays ? cone_set_rays : cone_set_walls)(reader->system, rows, reader->error) ||
                     locate(reader, values[by_rays]));
    fmpq_mat_clear(rows);
    return ok;
}

static bool take_reflection(Reader *reader, const json_t *value)
{
    System *system = reader->system;
    if (system->m == 0)
        return reader_refuse(reader, value, "a reflection needs walls, but the cone is free");
    const MatrixShape shape = {"reflection", LIMIT_STATES, "states", system->m, "the cone", "wall"};
    fmpq_mat_t B;
    fmpq_mat_init(B, 0, 0);
    bool ok = matrix_read(B, reader->document, value, shape, reader->error);
    if (ok && fmpq_mat_nrows(B) != system->n)
        ok = reader_refuse(reader, value, "reflection has %ld rows, but the system has %ld states", fmpq_mat_nrows(B),
                           system->n);
    ok = ok && (reflection_set(system, B, reader->error) || locate(reader, value));
    fmpq_mat_clear(B);
    return ok;
}

static bool take_search(Reader *reader, const json_t *map)
{
    static const char *const keys[] = {"method",     "r",        "degree",     "depth",        "partition", "all",
                                       "group-size", "converge", "time-limit", "memory-limit", "expect",    NULL};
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
    enum { NAME, VARIABLES, MATRIX, FIELD, MODES, CONE, REFLECTION, SEARCH, KEY_COUNT };
    static const char *const keys[] = {"name", "variables", "A", "f", "modes", "cone", "reflection", "search", NULL};
    const json_t *root = reader->document->root, *values[KEY_COUNT];
    if (!json_is_object(root))
        return reader_refuse(reader, root,
                             "a system is made of lines like  A: [[-1, 0], [0, -1]]  with a colon and a "
                             "space after each key");
    if (json_object_get(root, "verdict") && json_object_get(root, "system"))
        return reader_refuse(reader, root, "this is a result, but a system is needed");
    return reader_take_keys(values, reader, root, keys) &&
           reader_take_fields(reader, values[MATRIX], values[FIELD], values[MODES], values[VARIABLES]) &&
           (!values[NAME] || take_name(reader, values[NAME])) && take_cone(reader, values[CONE], values[REFLECTION]) &&
           (!values[REFLECTION] || take_reflection(reader, values[REFLECTION])) &&
           (!values[SEARCH] || take_search(reader, values[SEARCH]));
}

static System *system_from_document(const Document *document, Error *error)
{
    Reader reader = {.document = document, .error = error};
    if (take_system(&reader))
        return reader.system;
    system_destroy(reader.system);
    return NULL;
}

static System *system_from_bytes(const char *bytes, size_t size, const char *origin, const char *path, Error *error)
{
    Document document = {.origin = origin, .path = path};
    System *system = document_load(&document, bytes, size, error) ? system_from_document(&document, error) : NULL;
    document_clear(&document);
    return system;
}

System *system_read(const char *path, Error *error)
{
    size_t size;
    char *bytes = file_read(path, LIMIT_SYSTEM_BYTES, &size, error);
    System *system = bytes ? system_from_bytes(bytes, size, file_name(path), path, error) : NULL;
    free(bytes);
    return system;
}

System *system_read_with(const char *path, const char *const *overrides, Error *error)
{
    if (overrides && *overrides) {
        error_set(error, ERROR_INPUT, "--set %s: the system has no parameters", *overrides);
        return NULL;
    }
    return system_read(path, error);
}

System *system_parse(const char *text, const char *origin, Error *error)
{
    const size_t size = strlen(text);
    if (size <= LIMIT_SYSTEM_BYTES)
        return system_from_bytes(text, size, origin, NULL, error);
    error_set(error, ERROR_INPUT, "%s: the text is larger than the limit of %d MiB", origin, LIMIT_SYSTEM_BYTES >> 20);
    return NULL;
}

System *system_from_json(const json_t *json, Error *error)
{
    const Document document = {.origin = "system", .root = (json_t *)json};
    return system_from_document(&document, error);
}
