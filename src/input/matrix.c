#include "input/matrix.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "input/table.h"
#include "model/file.h"
#include "model/limits.h"
#include "model/number.h"

typedef struct {
    fmpq_mat_struct *matrix;
    MatrixShape shape;
    double bytes;
    Error *error;
} Reading;

static bool may_have_decimal_comma(const char *text)
{
    if (strchr(text, '.'))
        return false;
    for (const char *comma = text; (comma = strchr(comma + 1, ','));)
        if (strspn(comma - 1, "0123456789") && strspn(comma + 1, "0123456789"))
            return true;
    return false;
}

static bool wrong_length(const Reading *reading, const Document *document, const json_t *row, slong i)
{
    const MatrixShape *shape = &reading->shape;
    const slong found = (slong)json_array_size(row), wanted = fmpq_mat_ncols(reading->matrix);
    char *typed = document_source(document, row);
    const bool suspect = found > wanted && document->text && may_have_decimal_comma(typed ? typed : document->text);
    free(typed);
    return document_refuse(reading->error, document, row, "row %ld of %s has %ld %s, but %s has %ld %s%s%s", i + 1,
                           shape->name, found, found == 1 ? "entry" : "entries",
                           shape->columns ? shape->owner : shape->name, wanted,
                           shape->columns ? shape->columns_are : "row", wanted == 1 ? "" : "s",
                           suspect ? "; if that is a decimal comma, write a point" : "");
}

static bool read_entries(Reading *reading, const Document *document, const json_t *row, slong i)
{
    if ((slong)json_array_size(row) != fmpq_mat_ncols(reading->matrix))
        return wrong_length(reading, document, row, i);
    for (slong j = 0; j < fmpq_mat_ncols(reading->matrix); j++) {
        const json_t *value = json_array_get(row, j);
        fmpq *entry = fmpq_mat_entry(reading->matrix, i, j);
        if (!number_from_json(entry, value, reading->error))
            return document_refuse(reading->error, document, value, "row %ld of %s: %s", i + 1, reading->shape.name,
                                   reading->error->message);
        reading->bytes += (double)fmpq_height_bits(entry) / 4;
        if (reading->bytes > LIMIT_EXACT_BYTES)
            return document_refuse(reading->error, document, value, "%s passes the limit of %d MiB",
                                   reading->shape.name, LIMIT_EXACT_BYTES >> 20);
    }
    return true;
}

/* A row is a list of entries, or one text of them all, bare or in brackets. */
static bool read_row(Reading *reading, const Document *document, const json_t *row, slong i)
{
    const bool wrapped = json_array_size(row) == 1 && fmpq_mat_ncols(reading->matrix) > 1;
    const json_t *text = wrapped ? json_array_get(row, 0) : row;
    if (!json_is_string(text))
        return json_is_array(row)
                   ? read_entries(reading, document, row, i)
                   : document_refuse(reading->error, document, row, "row %ld of %s must be a list of numbers", i + 1,
                                     reading->shape.name);
    Document table = {0};
    bool ok = table_parse(&table, json_string_value(text), document_place(document, text), false, reading->error);
    if (ok && json_array_size(table.root) != 1)
        ok = document_refuse(reading->error, document, row, "row %ld of %s must be one row of numbers", i + 1,
                             reading->shape.name);
    ok = ok && read_entries(reading, &table, json_array_get(table.root, 0), i);
    document_clear(&table);
    return ok;
}

static bool read_rows(Reading *reading, const Document *document, const json_t *rows)
{
    const MatrixShape *shape = &reading->shape;
    const slong count = (slong)json_array_size(rows);
    if (count > shape->most_rows)
        return document_refuse(reading->error, document, rows, "%s has %ld rows, past the limit of %ld %s", shape->name,
                               count, shape->most_rows, shape->rows_are);
    matrix_resize(reading->matrix, count, shape->columns ? shape->columns : count);
    for (slong i = 0; i < count; i++)
        if (!read_row(reading, document, json_array_get(rows, i), i))
            return false;
    return true;
}

static bool read_text(Reading *reading, const char *text, Place place, bool is_file)
{
    Document table = {.origin = place.origin};
    const bool ok = (is_file && market_detect(text) ? market_parse(&table, text, reading->error)
                                                    : table_parse(&table, text, place, is_file, reading->error)) &&
                    read_rows(reading, &table, table.root);
    document_clear(&table);
    return ok;
}

static char *path_beside(const char *neighbour, const char *name)
{
    const char *slash = strrchr(neighbour, '/');
    const size_t folder = slash && *name != '/' ? (size_t)(slash + 1 - neighbour) : 0;
    char *path = malloc(folder + strlen(name) + 1);
    memcpy(mempcpy(path, neighbour, folder), name, strlen(name) + 1);
    return path;
}

static bool read_file(Reading *reading, const Document *document, const json_t *value)
{
    const char *name = json_string_value(value);
    if (!document->path)
        return document_refuse(reading->error, document, value,
                               "'%.40s' is not a matrix, and only a system file may name another file", name);
    char *path = path_beside(document->path, name), *bytes = NULL, *text = NULL;
    struct stat status;
    size_t size = 0;
    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode))
        document_refuse(reading->error, document, value, "%s is not a matrix, and there is no file '%.300s'",
                        reading->shape.name, path);
    else if (!(bytes = file_read(path, LIMIT_SYSTEM_BYTES, &size, reading->error)))
        place_locate(reading->error, document_place(document, value));
    else
        text = text_decode(bytes, size, path, reading->error);
    const bool ok = text && read_text(reading, text, (Place){path, 1, 1}, true);
    free(text);
    free(bytes);
    free(path);
    return ok;
}

/* Numbers hold no letter but the e of an exponent. */
static bool is_file_name(const char *text)
{
    return !strpbrk(text, "[;\n") && strpbrk(text, "abcdfghijklmnopqrstuvwxyzABCDFGHIJKLMNOPQRSTUVWXYZ");
}

bool matrix_read(fmpq_mat_t matrix, const Document *document, const json_t *value, MatrixShape shape, Error *error)
{
    Reading reading = {matrix, shape, 0, error};
    const char *text = json_string_value(value);
    if (text && *text_skip_spaces(text))
        return is_file_name(text) ? read_file(&reading, document, value)
                                  : read_text(&reading, text, document_place(document, value), false);
    if (!json_is_array(value))
        return document_refuse(error, document, value,
                               "%s must be a matrix, such as [[1, 0], [0, 1]], or a file's name", shape.name);
    /* YAML takes a bare MATLAB matrix for a flat list, and loses its line ends. */
    char *typed = json_is_string(json_array_get(value, 0)) ? document_source(document, value) : NULL;
    const bool ok = typed && !strchr("\"'", *text_skip_spaces(typed + 1))
                        ? read_text(&reading, typed, document_place(document, value), false)
                        : read_rows(&reading, document, value);
    free(typed);
    return ok;
}
