#include "input/saved.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#include "input/equations.h"
#include "input/market.h"
#include "input/matlab.h"
#include "input/numpy.h"
#include "input/table.h"
#include "model/file.h"
#include "model/limits.h"

static bool ends_with(const char *name, const char *ending)
{
    const size_t length = strlen(name), cut = strlen(ending);
    return length >= cut && strcasecmp(name + length - cut, ending) == 0;
}

/* The colon of "plant.mat:A", or NULL. */
static const char *find_variable(const char *name)
{
    const char *colon = strrchr(name, ':');
    return colon && colon - name >= 4 && strncasecmp(colon - 4, ".mat", 4) == 0 ? colon : NULL;
}

static bool has_matrix_ending(const char *name)
{
    static const char *const endings[] = {".csv", ".tsv", ".mtx", ".mm", ".mat", ".npy", ".m"};
    for (size_t k = 0; k < sizeof endings / sizeof *endings; k++)
        if (ends_with(name, endings[k]))
            return true;
    return find_variable(name);
}

static bool starts_with(const char *bytes, size_t size, const char *start)
{
    return size >= strlen(start) && memcmp(bytes, start, strlen(start)) == 0;
}

/* What to do with a kind of file that is not read, or NULL. */
static const char *advice_for(const char *bytes, size_t size)
{
    static const char *const kinds[][2] = {
        {"PK\3\4", "this is a zip archive, as .xlsx and .npz files are; save the matrix as CSV, .npy or Matrix Market"},
        {"\x1F\x8B", "this file is compressed; unpack it with gunzip"},
        {"\xD0\xCF\x11\xE0", "this is an Excel workbook; save the sheet as CSV"},
        {"\x89HDF", "this is an HDF5 file; save the matrix as CSV, .npy, Matrix Market or with  save -v7"},
        {"Octave-1-", "this is Octave's own binary format; save the matrix with  save -v7"},
    };
    for (size_t k = 0; k < sizeof kinds / sizeof *kinds; k++)
        if (starts_with(bytes, size, kinds[k][0]))
            return kinds[k][1];
    return NULL;
}

/* Version 4 has no signature, but it is not text either. */
static bool is_matlab(const char *bytes, size_t size, const char *path)
{
    return (size >= 128 && starts_with(bytes, size, "MATLAB ") && memchr(bytes, 0, 128)) ||
           (ends_with(path, ".mat") && size >= 20 && !bytes[14] && !bytes[13] && !bytes[12 + 3 * (bytes[12] != 0)]);
}

/* Whether some line starts with a key of YAML or JSON. */
static bool has_key(const char *text)
{
    for (const char *colon = text; (colon = strchr(colon, ':')); colon++) {
        const char *line = colon;
        while (line > text && line[-1] != '\n')
            line--;
        line += strspn(line, " \t{\"'");
        if (name_length(line) && line + name_length(line) + strspn(line + name_length(line), "\"' ") == colon)
            return true;
    }
    return false;
}

bool saved_is_matrix_file(const char *path)
{
    struct stat status;
    if (has_matrix_ending(path))
        return true;
    FILE *file = stat(path, &status) == 0 && S_ISREG(status.st_mode) ? fopen(path, "rb") : NULL;
    if (!file)
        return false;
    char head[1 << 14];
    const size_t size = fread(head, 1, sizeof head - 1, file);
    fclose(file);
    head[size] = '\0';
    if (starts_with(head, size, NUMPY_SIGNATURE) || is_matlab(head, size, "") || advice_for(head, size))
        return true;
    Error ignored; /* reading it as a system says the same */
    char *text = ends_with(path, ".txt") || ends_with(path, ".dat") ? text_clean(head, size, path, &ignored) : NULL;
    const bool is_table = text && !has_key(text) && !equations_detect(text_skip_spaces(text));
    free(text);
    return is_table || market_detect(head);
}

/* Takes over the bytes. */
static bool read_text(Grid *grid, char *bytes, size_t size, const char *path)
{
    char *text = text_adopt(bytes, size, path, grid->reader->error);
    if (!text)
        return false;
    const bool ok = market_detect(text) || ends_with(path, ".mtx") || ends_with(path, ".mm")
                        ? market_read(grid, text, path)
                        : table_read(grid, text, (Place){path, 1, 1}, true);
    free(text);
    return ok;
}

/* Takes over the bytes. */
static bool read_bytes(Grid *grid, char *bytes, size_t size, const char *path, const char *variable)
{
    Error *error = grid->reader->error;
    bool ok;
    if (is_matlab(bytes, size, path))
        ok = matlab_read(grid, path, variable);
    else if (advice_for(bytes, size))
        ok = error_set(error, ERROR_INPUT, "%s", advice_for(bytes, size));
    else if (variable)
        ok = error_set(error, ERROR_INPUT, "this is no MAT-file, so it has no variable %.40s; use  save -v7", variable);
    else if (starts_with(bytes, size, NUMPY_SIGNATURE))
        ok = numpy_read(grid, bytes, size);
    else
        return read_text(grid, bytes, size, path);
    free(bytes);
    return ok || error_locate(error, "%s", path);
}

static char *path_beside(const char *neighbour, const char *name, size_t length)
{
    const char *slash = strrchr(neighbour, '/');
    const size_t folder = slash && *name != '/' ? (size_t)(slash + 1 - neighbour) : 0;
    char *path = calloc(folder + length + 1, 1);
    memcpy(mempcpy(path, neighbour, folder), name, length);
    return path;
}

bool saved_read(Grid *grid, const json_t *value)
{
    Reader *reader = grid->reader;
    const Document *document = reader->document;
    const char *name = json_string_value(value), *colon = find_variable(name);
    if (!document->path)
        return reader_refuse(reader, value, "'%.40s' is not a matrix, and only a system file may name another file",
                             name);
    char *path = path_beside(document->path, name, colon ? (size_t)(colon - name) : strlen(name)), *bytes;
    struct stat status;
    size_t size;
    bool ok;
    if (!document->names_a_file && (stat(path, &status) != 0 || !S_ISREG(status.st_mode)))
        ok = reader_refuse(reader, value, "%s is not a matrix, and there is no file '%.300s'", grid->shape.name, path);
    else if (!(bytes = file_read(path, LIMIT_MATRIX_BYTES, &size, reader->error)))
        ok = !document->names_a_file && reader_locate(reader, value);
    else
        ok = read_bytes(grid, bytes, size, path, colon ? colon + 1 : NULL);
    free(path);
    return ok;
}
