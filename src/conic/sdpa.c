#include "conic/sdpa.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_WORD = 400, SHORTEST_ENTRY = 9 };

/* Beyond this, the squares that the solver forms would overflow. */
static const double LARGEST_VALUE = 1e100;

typedef struct {
    const char *next, *end;
    int line;
    char word[LONGEST_WORD + 1];
    SdpaError *error;
} Reader;

__attribute__((format(printf, 2, 3))) static bool refuse(const Reader *reader, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(reader->error->message, sizeof reader->error->message, format, arguments);
    va_end(arguments);
    reader->error->line = reader->line;
    return false;
}

/* The format lets people dress up their lists with punctuation. */
static bool is_separator(char c)
{
    return c == ' ' || c == '\t' || c == ',' || c == '(' || c == ')' || c == '{' || c == '}' || c == '=';
}

static bool at_line_end(const Reader *reader)
{
    return reader->next == reader->end || *reader->next == '\n' || *reader->next == '\r';
}

/* Moves to the next word of this line, if there is one before a comment. */
static bool find_word_on_line(Reader *reader)
{
    while (reader->next != reader->end && is_separator(*reader->next))
        reader->next++;
    return !at_line_end(reader) && *reader->next != '"' && *reader->next != '*';
}

static void skip_rest_of_line(Reader *reader)
{
    while (!at_line_end(reader))
        reader->next++;
}

static bool find_word(Reader *reader)
{
    while (!find_word_on_line(reader)) {
        skip_rest_of_line(reader);
        if (reader->end - reader->next >= 2 && memcmp(reader->next, "\r\n", 2) == 0)
            reader->next++;
        if (reader->end - reader->next <= 1)
            return false;
        reader->next++;
        reader->line++;
    }
    return true;
}

/* Four numbers in five are small and whole, and strtod is slow. */
static bool parse_digits(const char *word, double *value)
{
    int number = 0, digits = 0;
    for (; digits < 9 && word[digits] >= '0' && word[digits] <= '9'; digits++)
        number = 10 * number + (word[digits] - '0');
    *value = number;
    return word[digits] == '\0';
}

static bool read_number(Reader *reader, const char *what, double *value)
{
    size_t length = 0;
    char *end;
    if (!find_word_on_line(reader))
        return refuse(reader, "%s is missing", what);
    for (; !at_line_end(reader) && !is_separator(*reader->next); reader->next++) {
        if (length == LONGEST_WORD)
            return refuse(reader, "%s is longer than the limit of %d characters", what, LONGEST_WORD);
        reader->word[length++] = (char)(*reader->next > ' ' && *reader->next <= '~' ? *reader->next : '?');
    }
    reader->word[length] = '\0';
    if (parse_digits(reader->word, value))
        return true;
    *value = strtod(reader->word, &end);
    if (*end || strpbrk(reader->word, "xXnN"))
        return refuse(reader, "%s must be a number, not '%.40s'", what, reader->word);
    if (fabs(*value) > LARGEST_VALUE)
        return refuse(reader, "%s is %.40s, beyond the limit of %g", what, reader->word, LARGEST_VALUE);
    return true;
}

static bool read_integer(Reader *reader, const char *what, int least, int most, int *integer)
{
    double value = 0;
    if (!read_number(reader, what, &value))
        return false;
    if (value != floor(value) || value < least || value > most)
        return refuse(reader, "%s must be a whole number from %d to %d, not %.40s", what, least, most, reader->word);
    *integer = (int)value;
    return true;
}

/* A line of the header may end in a remark, such as "= mDIM". A further number is more likely a mistake. */
static bool end_header_line(Reader *reader, const char *what)
{
    if (find_word_on_line(reader) && *reader->next && strchr("0123456789+-.", *reader->next))
        return refuse(reader, "there are too many numbers for %s", what);
    skip_rest_of_line(reader);
    return true;
}

static bool read_count(Reader *reader, const char *what, int most, int *count)
{
    if (!find_word(reader))
        return refuse(reader, "the file ends before %s", what);
    return read_integer(reader, what, 1, most, count) && end_header_line(reader, what);
}

/* For `count` items of at least `least_bytes` characters each, or as many as the rest of the text can hold. */
static void *allocate(const Reader *reader, size_t count, size_t least_bytes, size_t item_size)
{
    const size_t possible = (size_t)(reader->end - reader->next) / least_bytes + 1;
    void *items = calloc(count < possible ? count : possible, item_size);
    if (!items)
        refuse(reader, "there is not enough memory to read the file");
    return items;
}

static bool read_orders(Reader *reader, Sdpa *sdpa)
{
    double storage = 0;
    sdpa->orders = allocate(reader, (size_t)sdpa->block_count, 1, sizeof(int));
    for (int b = 0; sdpa->orders && b < sdpa->block_count; b++) {
        int order = 0;
        if (!find_word(reader))
            return refuse(reader, "the file ends after %d of %d block orders", b, sdpa->block_count);
        if (!read_integer(reader, "a block's order", -SDPA_MAX_STORAGE, SDPA_MAX_ORDER, &order))
            return false;
        if (order == 0)
            return refuse(reader, "block %d has order 0", b + 1);
        storage += order < 0 ? -order : (double)order * order;
        if (storage > SDPA_MAX_STORAGE)
            return refuse(reader, "the blocks have more than the limit of %d entries in all", SDPA_MAX_STORAGE);
        sdpa->orders[b] = order;
    }
    return sdpa->orders && end_header_line(reader, "the block orders");
}

static bool read_costs(Reader *reader, Sdpa *sdpa)
{
    sdpa->costs = allocate(reader, (size_t)sdpa->matrices, 1, sizeof(double));
    for (int k = 0; sdpa->costs && k < sdpa->matrices; k++) {
        if (!find_word(reader))
            return refuse(reader, "the file ends after %d of %d costs", k, sdpa->matrices);
        if (!read_number(reader, "a cost", &sdpa->costs[k]))
            return false;
    }
    return sdpa->costs && end_header_line(reader, "the costs");
}

static bool read_entry(Reader *reader, const Sdpa *sdpa, SdpaEntry *entry)
{
    int matrix = 0, block = 1, i = 0, j = 0;
    double value = 0;
    if (!read_integer(reader, "the entry's matrix", 0, sdpa->matrices, &matrix) ||
        !read_integer(reader, "the entry's block", 1, sdpa->block_count, &block))
        return false;
    const int order = sdpa->orders[block - 1];
    if (!read_integer(reader, "the entry's row", 1, abs(order), &i) ||
        !read_integer(reader, "the entry's column", 1, abs(order), &j) ||
        !read_number(reader, "the entry's value", &value))
        return false;
    if (find_word_on_line(reader))
        return refuse(reader, "an entry has five numbers, but this line has more");
    if (order < 0 && i != j)
        return refuse(reader, "block %d is diagonal, so it has no entry (%d, %d)", block, i, j);
    *entry = (SdpaEntry){matrix, block - 1, (i < j ? i : j) - 1, (i < j ? j : i) - 1, reader->line, value};
    return true;
}

static int compare_places(const SdpaEntry *a, const SdpaEntry *b)
{
    if (a->block != b->block)
        return a->block - b->block;
    if (a->i != b->i)
        return a->i - b->i;
    return a->j != b->j ? a->j - b->j : a->matrix - b->matrix;
}

static int compare_entries(const void *a, const void *b)
{
    const int order = compare_places(a, b);
    return order ? order : ((const SdpaEntry *)a)->line - ((const SdpaEntry *)b)->line;
}

static bool read_entries(Reader *reader, Sdpa *sdpa)
{
    sdpa->entries = allocate(reader, SDPA_MAX_BYTES, SHORTEST_ENTRY, sizeof(SdpaEntry));
    if (!sdpa->entries)
        return false;
    for (; find_word(reader); sdpa->entry_count++)
        if (!read_entry(reader, sdpa, &sdpa->entries[sdpa->entry_count]))
            return false;
    if (sdpa->entry_count == 0)
        return refuse(reader, "the file ends before the first entry");
    qsort(sdpa->entries, sdpa->entry_count, sizeof(SdpaEntry), compare_entries);
    for (const SdpaEntry *entry = sdpa->entries + 1; entry < sdpa->entries + sdpa->entry_count; entry++)
        if (compare_places(entry - 1, entry) == 0) {
            reader->line = entry->line;
            return refuse(reader,
                          "entry (%d, %d) of block %d of matrix %d is already on line %d; give one triangle only",
                          entry->i + 1, entry->j + 1, entry->block + 1, entry->matrix, entry[-1].line);
        }
    return true;
}

static bool read_encoding(Reader *reader)
{
    const ptrdiff_t size = reader->end - reader->next;
    if (size > SDPA_MAX_BYTES)
        return refuse(reader, "the file is larger than the limit of %d bytes", SDPA_MAX_BYTES);
    if (size >= 2 && (memcmp(reader->next, "\xff\xfe", 2) == 0 || memcmp(reader->next, "\xfe\xff", 2) == 0))
        return refuse(reader, "the file is in UTF-16; save it as ASCII or UTF-8");
    if (size >= 2 && memcmp(reader->next, "\x1f\x8b", 2) == 0)
        return refuse(reader, "the file is compressed; unpack it with gunzip");
    if (size >= 3 && memcmp(reader->next, "\xef\xbb\xbf", 3) == 0)
        reader->next += 3;
    return true;
}

bool sdpa_parse(Sdpa *sdpa, const char *text, size_t size, SdpaError *error)
{
    Reader reader = {.next = text, .end = text + size, .line = 1, .error = error};
    *sdpa = (Sdpa){0};
    if (read_encoding(&reader) && read_count(&reader, "the number of matrices", SDPA_MAX_MATRICES, &sdpa->matrices) &&
        read_count(&reader, "the number of blocks", SDPA_MAX_BLOCKS, &sdpa->block_count) &&
        read_orders(&reader, sdpa) && read_costs(&reader, sdpa) && read_entries(&reader, sdpa))
        return true;
    sdpa_clear(sdpa);
    return false;
}

void sdpa_clear(Sdpa *sdpa)
{
    free(sdpa->orders);
    free(sdpa->costs);
    free(sdpa->entries);
    *sdpa = (Sdpa){0};
}
