#include "input/cells.h"

#include <string.h>

#include "model/sparse_json.h"

/* Beside its entries, the largest dense matrix may have a header and an index. */
enum { MOST_CELLS = LIMIT_LARGE_ENTRIES + LIMIT_LARGE_ENTRIES / 1000 };

typedef struct {
    Cells *cells;
    const char *at;
    int brackets;
    bool rows_in_brackets; /* so that a line end within the inner ones only wraps the row */
    Error *error;
    /* The open row, and the separators that it has used. */
    bool open;
    int separators; /* since its last entry */
    bool spaced;
    const char *tight_comma;
} Scanner;

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

Place cells_place(const Cells *cells, const char *position)
{
    return place_within(cells->place, cells->text, position);
}

static bool refuse(const Scanner *scanner, const char *cause)
{
    return error_set(scanner->error, ERROR_INPUT, "%s", cause) ||
           place_locate(scanner->error, cells_place(scanner->cells, scanner->at));
}

/* A spreadsheet's "#N/A", "#DIV/0!" or "####" is a bad entry. Taken for a comment, it would drop a row unseen. */
bool cells_is_comment(const char *text)
{
    if (*text != '#')
        return *text == '%';
    const size_t length = 1 + strspn(text + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZ/0"), hashes = strspn(text, "#");
    const bool overflow = hashes > 2 && text[hashes] && strchr(",;\t", text[hashes]);
    return !overflow && strncmp(text, "#N/A", 4) != 0 && (length < 4 || (text[length] != '!' && text[length] != '?'));
}

static bool end_row(Scanner *scanner)
{
    if (scanner->spaced && scanner->tight_comma) {
        scanner->at = scanner->tight_comma;
        return refuse(scanner, MAY_BE_DECIMAL_COMMA);
    }
    scanner->open = scanner->spaced = false;
    scanner->separators = 0;
    scanner->tight_comma = NULL;
    return true;
}

/* As in MATLAB, "a + b" and "a * b" are one entry, and "a +b" is two. `space` is the first of some spaces. */
static bool continues_over(const char *space)
{
    const char *next = space + strspn(space, " ");
    if (!*next || strchr("\n\t,;]", *next))
        return false;
    return strchr("+-*/^", space[-1]) || strchr("*/^", *next) || ((*next == '+' || *next == '-') && next[1] == ' ');
}

static const char *entry_end(const Scanner *scanner)
{
    const Cells *cells = scanner->cells;
    const char *at = scanner->at;
    const bool is_label = cells->delimiter && !strchr("+-.0123456789", *at); /* which may hold spaces */
    for (int open = 0;; at++) {
        while (is_digit(*at) || (*at == '.' && at[1] != '.'))
            at++;
        open += (*at == '(') - (*at == ')');
        if (!*at || *at == '\n' || *at == ';' || *at == '\t' || (at > scanner->at && strncmp(at, "...", 3) == 0))
            return at;
        if (open <= 0 && cells->delimiter != ';' && (*at == ',' || (!is_label && (*at == '[' || *at == ']'))))
            return at;
        if (open <= 0 && *at == ' ' && !is_label) {
            if (cells->is_file && !cells->delimiter && !scanner->brackets)
                return at;
            if (!continues_over(at))
                return at;
            at += strspn(at, " ") - 1;
        }
    }
}

static void add_cell(Scanner *scanner, const char *start, const char *end)
{
    Cells *cells = scanner->cells;
    if (cells->count == cells->capacity) {
        cells->capacity = 2 * cells->capacity + 64;
        cells->items = flint_realloc(cells->items, cells->capacity * sizeof(Cell));
        cells->starts = flint_realloc(cells->starts, (cells->capacity + 1) * sizeof(slong));
    }
    while (end > start && end[-1] == ' ')
        end--;
    if (scanner->open)
        scanner->spaced |= !scanner->separators;
    else
        cells->starts[cells->rows++] = cells->count;
    cells->items[cells->count++] = (Cell){(uint32_t)(start - cells->text), (uint32_t)(end - start)};
    cells->starts[cells->rows] = cells->count;
    scanner->open = true;
    scanner->separators = 0;
}

/* "-[", "2*[" or "]/2" */
static bool is_operation(const char *start, const char *end)
{
    return *start == '*' || *start == '/' || (*end == '[' && end > start && strchr("-* ", end[-1]));
}

static bool scan_entry(Scanner *scanner)
{
    if (scanner->separators > (scanner->open ? 1 : 0))
        return refuse(scanner, "the entry before this one is empty; write 0 for a zero");
    if (scanner->cells->count == MOST_CELLS)
        return refuse(scanner, "a table is past the limit of 2000 by 2000; save a sparse matrix as Matrix Market");
    if (*scanner->at == '=')
        return refuse(scanner, "a second assignment is here, but the text must hold one matrix");
    const char quote = *scanner->at == '"' || (*scanner->at == '\'' && scanner->at[-1] != ']') ? *scanner->at : '\0';
    const char *start = scanner->at + (quote != '\0');
    const char *end = quote ? start + strcspn(start, (char[]){quote, '\n', '\0'}) : entry_end(scanner);
    if (quote && *end != quote)
        return refuse(scanner, "the quote is not closed");
    if (!quote && (*start == '\'' || (!scanner->brackets && is_operation(start, end))))
        return refuse(scanner, NO_MATRIX_ARITHMETIC);
    add_cell(scanner, start, end);
    scanner->at = end + (quote != '\0');
    return true;
}

static bool starts_line(const Scanner *scanner)
{
    const char *before = scanner->at;
    while (before > scanner->cells->text && (before[-1] == ' ' || before[-1] == '\t'))
        before--;
    return before == scanner->cells->text || before[-1] == '\n';
}

/* After MATLAB's "..." the row goes on in the next line, which YAML may have joined to this one. NumPy, pandas and
 * Julia print dots for what they leave out. */
static bool scan_dots(Scanner *scanner)
{
    const char *next = scanner->at + strspn(scanner->at, ".");
    const bool three = next - scanner->at == 3;
    next += strspn(next, " \t");
    const bool ends_line = *next == '\n' || cells_is_comment(next);
    if (!three || scanner->brackets > 1 || starts_line(scanner) ||
        (!ends_line && (scanner->cells->is_file || strchr(",;]", *next))))
        return refuse(scanner, "the printed matrix is cut short here by '...'; save the whole of it to a file");
    scanner->at = text_skip_spaces(ends_line ? strchrnul(next, '\n') : next);
    return true;
}

static bool is_dots(const char *at)
{
    if (*at == '.')
        return at[1] == '.';
    return (*at & 0x80) && (strncmp(at, "\u2026", 3) == 0 || strncmp(at, "\u22EE", 3) == 0 ||
                            strncmp(at, "\u22EF", 3) == 0 || strncmp(at, "\u22F1", 3) == 0);
}

/* Takes one entry, one comment or one sign. */
static bool scan_next(Scanner *scanner)
{
    const char *at = scanner->at, delimiter = scanner->cells->delimiter;
    bool ok = true;
    if (is_digit(*at) || *at == '-')
        return scan_entry(scanner);
    if (is_dots(at))
        return scan_dots(scanner);
    if (cells_is_comment(at)) {
        scanner->at = strchrnul(at, '\n') - 1;
    } else if (*at == (delimiter == ';' ? ';' : ',')) {
        scanner->separators += scanner->open || !scanner->brackets;
        if (*at == ',' && scanner->open && is_digit(at[-1]) && is_digit(at[1]))
            scanner->tight_comma = at;
    } else if (*at == '\n' && scanner->brackets > 1 && scanner->rows_in_brackets) {
        ok = true;
    } else if (strchr("\n;[]", *at)) {
        scanner->brackets += (*at == '[') - (*at == ']');
        ok = scanner->brackets < 0 ? refuse(scanner, "this bracket closes nothing") : end_row(scanner);
    } else if (*at != ' ' && *at != '\t') {
        return scan_entry(scanner);
    }
    scanner->at++;
    return ok;
}

bool cells_scan(Cells *cells, const char *from, Error *error)
{
    const char *closed = strchr(from, ']');
    Scanner scanner = {.cells = cells, .at = from, .rows_in_brackets = closed && strchr(closed, '['), .error = error};
    bool ok = true;
    while (ok && *scanner.at)
        ok = scan_next(&scanner);
    return ok && end_row(&scanner) && (!scanner.brackets || refuse(&scanner, "a bracket is not closed"));
}

void cells_clear(Cells *cells)
{
    flint_free(cells->starts);
    flint_free(cells->items);
}
