#include "input/market.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "input/decimal.h"
#include "input/word.h"

#define BANNER "MatrixMarket"

typedef enum { GENERAL, SYMMETRIC, SKEW } Symmetry;

enum { MOST_WORDS = 3, LARGEST_SIZE = 1000000000 };

/* After a failure, `line` is the place to show. */
typedef struct {
    Grid *grid;
    const char *line, *next;
    const char *words[MOST_WORDS];
    size_t lengths[MOST_WORDS];
    bool coordinate, pattern;
    Symmetry symmetry;
    long rows, columns, entries;
    ulong *pairs; /* of a file with a symmetry: each entry's place below the diagonal, twice, plus 1 if given above */
    Error *error;
} Market;

static const char *find_banner(const char *text)
{
    for (;; text = strchrnul(text, '\n')) {
        const char *line = text_skip_spaces(text);
        text = line + strspn(line, "%# \t");
        if (strncasecmp(text, BANNER, strlen(BANNER)) == 0)
            return text;
        if (text == line)
            return NULL;
    }
}

bool market_detect(const char *text)
{
    const char *banner = find_banner(text);
    if (!banner)
        return false;
    banner += strlen(BANNER);
    return strncasecmp(banner + strspn(banner, " \t"), "matrix ", 7) == 0 ||
           strncmp(text_skip_spaces(text), "%%", 2) == 0;
}

static bool read_banner(Market *market, const char *text)
{
    static const char *const kinds[] = {"Matrix Market object", "Matrix Market format", "Matrix Market field",
                                        "Matrix Market symmetry"};
    static const char *const choices[][6] = {{"matrix"},
                                             {"array", "coordinate"},
                                             {"pattern", "real", "integer", "double", "unsigned-integer"},
                                             {"general", "symmetric", "skew-symmetric"}};
    const char *banner = find_banner(text);
    if (!banner)
        return error_set(market->error, ERROR_INPUT,
                         "the name says Matrix Market, but the first line is not like  %%%%MatrixMarket matrix "
                         "coordinate real general; add it, or name a plain table .txt");
    char line[200], words[4][32] = {""};
    int chosen[4];
    market->next = strchrnul(banner, '\n');
    snprintf(line, sizeof line, "%.*s", (int)FLINT_MIN(market->next - banner, 199), banner);
    sscanf(line, "%*s %31s %31s %31s %31s", words[0], words[1], words[2], words[3]);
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

static bool parts_words(char c)
{
    return c == ' ' || c == '\t' || c == ',';
}

/* Moves to the next line that is no comment, and gives the number of its words; 0 at the end. */
static size_t next_line(Market *market)
{
    const char *at = text_skip_spaces(market->next);
    while (*at == '%' || *at == '#')
        at = text_skip_spaces(strchrnul(at, '\n'));
    size_t count = 0;
    for (market->line = at; *at && *at != '\n' && *at != '%' && *at != '#'; count++) {
        const char *start = at;
        while (*at && *at != '\n' && !parts_words(*at))
            at++;
        if (count < MOST_WORDS) {
            market->words[count] = start;
            market->lengths[count] = at - start;
        }
        while (parts_words(*at))
            at++;
    }
    market->next = at;
    return count;
}

static bool check_words(const Market *market, size_t found, size_t wanted)
{
    return found == wanted ||
           error_set(market->error, ERROR_INPUT, "this line has %zu entries, but needs %zu%s", found, wanted,
                     memchr(market->line, ',', market->next - market->line) ? "; write decimals with a point" : "");
}

static bool read_count(long *count, Market *market, int index, long least, long most)
{
    const char *word = market->words[index], *end = word + market->lengths[index], *at = word + (*word == '+');
    for (*count = 0; at < end && *at >= '0' && *at <= '9' && *count <= most; at++)
        *count = 10 * *count + (*at - '0');
    if (at == end && at > word && *count >= least && *count <= most)
        return true;
    market->line = word;
    return error_set(market->error, ERROR_INPUT, "'%.*s' must be a whole number from %ld to the limit of %ld",
                     (int)FLINT_MIN(end - word, 40), word, least, most);
}

static bool read_sizes(Market *market)
{
    if (!check_words(market, next_line(market), 2 + market->coordinate) ||
        !read_count(&market->rows, market, 0, 1, LARGEST_SIZE) ||
        !read_count(&market->columns, market, 1, 1, LARGEST_SIZE))
        return false;
    const long n = market->rows, counts[] = {n * market->columns, n * (n + 1) / 2, n * (n - 1) / 2};
    if (market->symmetry != GENERAL && n != market->columns)
        return error_set(market->error, ERROR_INPUT, "a matrix with a symmetry must be square");
    market->entries = counts[market->symmetry];
    return (!market->coordinate || read_count(&market->entries, market, 2, 0, 1000L * LARGEST_SIZE)) &&
           grid_begin(market->grid, n, market->columns,
                      (double)(market->coordinate ? market->entries : counts[GENERAL]));
}

/* Adds the word, and its mirror image. */
static bool put(Market *market, long i, long j, int index)
{
    Grid *grid = market->grid;
    if (market->pattern) {
        fmpq_one(grid->entry);
    } else if (!decimal_parse_short(grid->entry, market->words[index], market->lengths[index])) {
        char *word = strndup(market->words[index], market->lengths[index]);
        const bool ok = decimal_parse(grid->entry, word, market->error);
        free(word);
        if (!ok) {
            market->line = market->words[index];
            return false;
        }
    }
    if (market->symmetry == SKEW && i == j && !fmpq_is_zero(grid->entry))
        return error_set(market->error, ERROR_INPUT, "a skew-symmetric matrix has no diagonal entries");
    if (!grid_add(grid, i, j))
        return false;
    if (market->symmetry == SKEW)
        fmpq_neg(grid->entry, grid->entry);
    return market->symmetry == GENERAL || i == j || grid_add(grid, j, i);
}

static int compare_pairs(const void *a, const void *b)
{
    return (*(const ulong *)a > *(const ulong *)b) - (*(const ulong *)a < *(const ulong *)b);
}

/* An entry that is given on both sides of the diagonal may be meant once or twice. */
static bool check_sides(Market *market)
{
    long above = 0;
    for (long k = 0; k < market->entries; k++)
        above += (long)(market->pairs[k] % 2);
    if (!above)
        return true;
    qsort(market->pairs, market->entries, sizeof(ulong), compare_pairs);
    for (long k = 1; k < market->entries; k++)
        if ((market->pairs[k] ^ market->pairs[k - 1]) == 1)
            return error_set(market->error, ERROR_INPUT,
                             "entry (%lu, %lu) is given on both sides of the diagonal, so it may count once or twice; "
                             "give one triangle, or call the matrix general",
                             market->pairs[k] / 2 / market->rows + 1, market->pairs[k] / 2 % market->rows + 1);
    return true;
}

/* An array comes by columns; with a symmetry, only its lower triangle. */
static bool read_entries(Market *market)
{
    const char *sizes = market->line;
    long found = 0, i = market->symmetry == SKEW, j = 0;
    for (size_t words; (words = next_line(market)); found++) {
        if (found >= market->entries)
            continue;
        if (!check_words(market, words, market->coordinate ? 3 - market->pattern : 1))
            return false;
        if (market->coordinate &&
            !(read_count(&i, market, 0, 1, market->rows) && read_count(&j, market, 1, 1, market->columns)))
            return false;
        if (!put(market, i - market->coordinate, j - market->coordinate, 2 * market->coordinate))
            return false;
        if (market->pairs)
            market->pairs[found] = 2 * ((FLINT_MAX(i, j) - 1) * market->rows + FLINT_MIN(i, j) - 1) + (i < j);
        if (!market->coordinate && ++i == market->rows) {
            j++;
            i = market->symmetry == GENERAL ? 0 : j + (market->symmetry == SKEW);
        }
    }
    market->line = sizes;
    return found == market->entries ||
           error_set(market->error, ERROR_INPUT, "%ld entries should follow, but %ld do", market->entries, found);
}

bool market_read(Grid *grid, const char *text, const char *origin)
{
    Market market = {.grid = grid, .line = text, .next = text, .words = {"", "", ""}, .error = grid->reader->error};
    bool ok = read_banner(&market, text) && read_sizes(&market);
    if (ok && market.coordinate && market.symmetry != GENERAL)
        market.pairs = flint_malloc((market.entries + 1) * sizeof(ulong));
    ok = ok && read_entries(&market) && (!market.pairs || check_sides(&market));
    flint_free(market.pairs);
    return ok || place_locate(market.error, place_within((Place){origin, 1, 1}, text, market.line));
}
