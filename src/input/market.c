/* The Matrix Market exchange format. Its body is a table, which is rearranged here into the matrix's rows. */
#include "input/table.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "model/limits.h"
#include "model/word.h"

#define BANNER "%%MatrixMarket"

typedef enum { GENERAL, SYMMETRIC, SKEW } Symmetry;

typedef struct {
    Document *table;
    bool coordinate, pattern;
    Symmetry symmetry;
    long rows, columns, entries;
    json_t *zero, *one;
    Error *error;
} Market;

bool market_detect(const char *text)
{
    return strncasecmp(text_skip_spaces(text), BANNER, strlen(BANNER)) == 0;
}

static bool read_banner(Market *market, const char *text)
{
    static const char *const kinds[] = {"Matrix Market object", "Matrix Market format", "Matrix Market field",
                                        "Matrix Market symmetry"};
    static const char *const choices[][5] = {{"matrix"},
                                             {"array", "coordinate"},
                                             {"pattern", "real", "integer", "double"},
                                             {"general", "symmetric", "skew-symmetric"}};
    char words[4][32] = {""};
    int chosen[4];
    sscanf(text, "%*s %31s %31s %31s %31s", words[0], words[1], words[2], words[3]);
    for (int i = 0; i < 4; i++) {
        chosen[i] = word_find(words[i], choices[i]);
        if (chosen[i] < 0)
            return word_unknown(market->error, kinds[i], words[i], choices[i]);
    }
    market->coordinate = chosen[1] == 1;
    market->pattern = market->coordinate && chosen[2] == 0;
    market->symmetry = (Symmetry)chosen[3];
    return true;
}

static bool read_count(long *count, const Market *market, const json_t *line, size_t index, long least, long most)
{
    const json_t *word = json_array_get(line, index);
    char *end;
    *count = strtol(json_string_value(word), &end, 10);
    return (!*end && *count >= least && *count <= most) ||
           document_refuse(market->error, market->table, word,
                           "'%.40s' must be a whole number from %ld to the limit of %ld", json_string_value(word),
                           least, most);
}

static bool has_words(const Market *market, const json_t *line, size_t count)
{
    return json_array_size(line) == count ||
           document_refuse(market->error, market->table, line, "this line has %zu entries, but needs %zu",
                           json_array_size(line), count);
}

static bool read_sizes(Market *market, const json_t *lines)
{
    const json_t *line = json_array_get(lines, 0);
    if (!has_words(market, line, 2 + market->coordinate) ||
        !read_count(&market->rows, market, line, 0, 1, LIMIT_WALLS) ||
        !read_count(&market->columns, market, line, 1, 1, LIMIT_WALLS))
        return false;
    const long n = market->rows, counts[] = {n * market->columns, n * (n + 1) / 2, n * (n - 1) / 2};
    if (market->symmetry != GENERAL && n != market->columns)
        return document_refuse(market->error, market->table, line, "a matrix with a symmetry must be square");
    market->entries = counts[market->symmetry];
    if (market->coordinate && !read_count(&market->entries, market, line, 2, 0, market->entries))
        return false;
    const long found = (long)json_array_size(lines) - 1;
    return found == market->entries || document_refuse(market->error, market->table, line,
                                                       "%ld entries should follow, but %ld do", market->entries, found);
}

static bool put(Market *market, long i, long j, json_t *value, const json_t *line)
{
    json_t *row = json_array_get(market->table->root, i);
    if (json_array_get(row, j) != market->zero)
        return document_refuse(market->error, market->table, line, "entry (%ld, %ld) is given twice", i + 1, j + 1);
    return json_array_set(row, j, value) == 0;
}

static bool put_with_mirror(Market *market, long i, long j, json_t *value, const json_t *line)
{
    if (!put(market, i, j, value, line))
        return false;
    if (market->symmetry != SKEW)
        return market->symmetry == GENERAL || i == j || put(market, j, i, value, line);
    if (i == j)
        return document_refuse(market->error, market->table, line, "a skew-symmetric matrix has no diagonal entries");
    const char *text = json_string_value(value);
    json_t *negated = *text == '-' ? json_string(text + 1) : json_sprintf("-%s", text + (*text == '+'));
    const Place start = {market->table->origin, 1, 1};
    return put(market, j, i, document_add(market->table, negated, start), line);
}

static bool read_coordinates(Market *market, const json_t *lines)
{
    for (long k = 1, i, j; k <= market->entries; k++) {
        const json_t *line = json_array_get(lines, k);
        if (!has_words(market, line, market->pattern ? 2 : 3) || !read_count(&i, market, line, 0, 1, market->rows) ||
            !read_count(&j, market, line, 1, 1, market->columns) ||
            !put_with_mirror(market, i - 1, j - 1, market->pattern ? market->one : json_array_get(line, 2), line))
            return false;
    }
    return true;
}

/* By columns; with a symmetry, only the lower triangle. */
static bool read_array(Market *market, const json_t *lines)
{
    for (long j = 0, k = 1; j < market->columns; j++)
        for (long i = market->symmetry == GENERAL ? 0 : j + (market->symmetry == SKEW); i < market->rows; i++) {
            const json_t *line = json_array_get(lines, k++);
            if (!has_words(market, line, 1) || !put_with_mirror(market, i, j, json_array_get(line, 0), line))
                return false;
        }
    return true;
}

bool market_parse(Document *table, const char *text, Error *error)
{
    const Place start = {table->origin, 1, 1};
    Market market = {.table = table, .error = error};
    if (!read_banner(&market, text))
        return place_locate(error, start);
    if (!table_parse(table, text, start, true, error) || !read_sizes(&market, table->root))
        return false;
    const json_t *lines = table->root;
    const Place sizes = document_place(table, json_array_get(lines, 0));
    market.zero = document_add(table, json_string("0"), sizes);
    market.one = document_add(table, json_string("1"), sizes);
    table->root = document_add(table, json_array(), sizes);
    for (long i = 0; i < market.rows; i++) {
        json_t *row = document_add(table, json_array(), sizes);
        json_array_append(table->root, row);
        for (long j = 0; j < market.columns; j++)
            json_array_append(row, market.zero);
    }
    return market.coordinate ? read_coordinates(&market, lines) : read_array(&market, lines);
}
