#include "input/printed.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "input/decimal.h"
#include "input/scope.h"

static char *skip_comments(char *text)
{
    while (cells_is_comment(text += strspn(text, " \t\n")))
        text = strchrnul(text, '\n');
    return text;
}

static char *blank(char *start, const char *end)
{
    for (; start < end; start++)
        *start = *start == '\n' ? '\n' : ' ';
    return skip_comments(start);
}

static char *dotted_name_end(char *text)
{
    while (name_length(text) && *(text += name_length(text)) == '.')
        text++;
    return text;
}

/* "A =", also after a prompt */
static char *strip_assignment(char *at)
{
    char *end = dotted_name_end(at);
    const char *sign = end + strspn(end, " \t");
    return end > at && *sign == '=' && sign[1] != ';' && sign[1] != ',' ? blank(at, sign + 1) : at;
}

/* "np.array([...], dtype=float)" or "Matrix([...])" */
static char *strip_call(char *at)
{
    static const char *const calls[] = {"array(", "matrix(", "Matrix(", "tensor(", "Array("};
    char *end = dotted_name_end(at), *last = strrchr(at, ']');
    const char *close = last ? strrchr(last, ')') : NULL;
    for (size_t k = 0; close && *end == '(' && k < sizeof calls / sizeof *calls; k++) {
        const ptrdiff_t length = (ptrdiff_t)strlen(calls[k]);
        const char *rest = text_skip_spaces(last + 1 + (last[1] == ','));
        if (end + 1 - at >= length && strncmp(end + 1 - length, calls[k], length) == 0 &&
            (rest == close || strncmp(rest, "dtype=", 6) == 0 || strncmp(rest, "shape=", 6) == 0)) {
            blank(last + 1, close + 1);
            return blank(at, end + 1);
        }
    }
    return at;
}

/* Julia's "3×3 Matrix{Float64}:", whose times sign has become a star. */
static char *strip_size(Printed *printed, char *at)
{
    char *end = strchrnul(at, '\n'), *star, *space;
    const long rows = strtol(at, &star, 10);
    if (end == at || end[-1] != ':' || !memchr(at, '{', end - at) || rows <= 0)
        return at;
    const long columns = *star == '*' ? strtol(star + 1, &space, 10) : 1;
    *printed = (Printed){.rows = rows, .columns = columns};
    return blank(at, end);
}

/* MATLAB's "1.0e+03 *" on a line of its own. */
static char *strip_scale(fmpq_t scale, char *at)
{
    const size_t length = strspn(at, "0123456789.e+-");
    const char *star = at + length + strspn(at + length, " ");
    if (!length || *star != '*' || star[1 + strspn(star + 1, " \t")] != '\n')
        return at;
    char *number = strndup(at, length);
    Error ignored; /* what is no number stays, and is refused as an entry */
    const bool ok = decimal_parse(scale, number, &ignored);
    free(number);
    return ok ? blank(at, star + 1) : at;
}

/* Octave's text files list a sparse or a diagonal matrix in a way that would pass for another table. */
static bool check_octave(const char *text, Place place, Error *error)
{
    const char *type = strstr(text, "\n# type: "), *second = type ? strstr(type, "\n# name: ") : NULL;
    if (second)
        return error_set(error, ERROR_INPUT, "a second variable starts here; save one, or use a .mat file") ||
               place_locate(error, place_within(place, text, second + 1));
    if (!type || strncmp(type += strlen("\n# type: "), "matrix\n", 7) == 0 || strncmp(type, "scalar\n", 7) == 0 ||
        strncmp(type, "float matrix\n", 13) == 0 || !strstr(text, "# name: "))
        return true;
    return error_set(error, ERROR_INPUT, "Octave's text form of a %.*s is not read; use  save -v7  for a .mat file",
                     (int)FLINT_MIN(strcspn(type, "\n"), 40), type) ||
           place_locate(error, place_within(place, text, type));
}

/* Without this they would be refused for their count of rows. */
static bool check_foreign(const char *at, const char *text, Place place, Error *error)
{
    static const char *const marks[][2] = {
        {"\\begin{", "LaTeX"},
        {"[,1]", "what R prints"},
        {"\u23A1", "SymPy's pretty print"},
        {"Compressed Column Sparse", "a printed sparse matrix"},
        {"Compressed Sparse", "a printed sparse matrix"},
        {"(0, 0)\t", "a printed sparse matrix"},
        {"(1,1)  ", "a printed sparse matrix"},
    };
    for (size_t k = 0; k < sizeof marks / sizeof *marks; k++)
        if (memmem(at, strcspn(at, "\n"), marks[k][0], strlen(marks[k][0])))
            return error_set(error, ERROR_INPUT, "%s is not read; save the matrix as CSV, .npy, .mat or Matrix Market",
                             marks[k][1]) ||
                   place_locate(error, place_within(place, text, at));
    return true;
}

static bool heads_block(const char *line)
{
    line += strspn(line, " ");
    return strncmp(line, "Column", 6) == 0 && line[6 + (line[6] == 's')] == ' ' &&
           strspn(line + 7 + (line[6] == 's'), "123456789");
}

/* Leaves of each "Columns 1 through 7" a comment sign, by which printed_arrange finds it. */
static void mark_blocks(Printed *printed, char *at)
{
    printed->in_blocks = strncmp(at, "Columns 1 ", 10) == 0;
    for (char *line = at; printed->in_blocks && *line; line = strchrnul(line, '\n'), line += *line == '\n')
        if (heads_block(line))
            *line = '%';
}

bool printed_strip(Printed *printed, fmpq_t scale, char *text, Place place, Error *error)
{
    *printed = (Printed){0};
    for (char *fence = text; (fence = strstr(fence, "```"));) /* of Markdown */
        blank(fence, strchrnul(fence, '\n'));
    char *at = strip_size(printed, strip_assignment(skip_comments(text)));
    at = strip_call(strip_scale(scale, at));
    if (*at == '{')
        for (char *brace = at; (brace = strpbrk(brace, "{}"));)
            *brace = *brace == '{' ? '[' : ']';
    mark_blocks(printed, at);
    return check_foreign(at, text, place, error) && check_octave(text, place, error);
}

static bool starts_block(const Cells *cells, slong row)
{
    const uint32_t from = cells_at(cells, row - 1, 0).start;
    return memchr(cells->text + from, '%', cells_at(cells, row, 0).start - from);
}

static bool join_blocks(Cells *cells, Error *error)
{
    slong height = 1;
    while (height < cells->rows && !starts_block(cells, height))
        height++;
    for (slong row = 1; row <= cells->rows; row++)
        if ((row == cells->rows || starts_block(cells, row)) != (row % height == 0))
            return error_set(error, ERROR_INPUT, "this block of columns has not the %ld rows of the first", height) ||
                   place_locate(error, cells_place(cells, cells->text + cells_at(cells, row - 1, 0).start));
    Cells joined = *cells;
    joined.items = flint_malloc(cells->count * sizeof(Cell));
    joined.starts = flint_calloc(height + 1, sizeof(slong));
    joined.rows = height;
    for (slong i = 0, used = 0; i < height; joined.starts[++i] = used)
        for (slong row = i; row < cells->rows; row += height)
            for (slong j = 0; j < cells_width(cells, row); j++)
                joined.items[used++] = cells_at(cells, row, j);
    cells_clear(cells);
    *cells = joined;
    return true;
}

bool printed_arrange(Cells *cells, const Printed *printed, Error *error)
{
    if (printed->in_blocks && cells->rows && !join_blocks(cells, error))
        return false;
    if (!printed->rows || (cells->rows == printed->rows && cells_width(cells, 0) == printed->columns))
        return true;
    return error_set(error, ERROR_INPUT, "the matrix is said to be %ld by %ld, but what follows is not", printed->rows,
                     printed->columns) ||
           place_locate(error, cells->place);
}
