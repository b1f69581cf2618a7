#include "input/labels.h"

#include <stdlib.h>
#include <string.h>

#include "input/heading.h"

#define DIGITS "0123456789"

typedef struct {
    Cells *cells;
    const Grid *grid;
    Reader *reader;
    Heading heading;
} Table;

static const char *cell_text(const Cells *cells, slong row, slong column)
{
    return cells->text + cells_at(cells, row, column).start;
}

static bool locate(const Table *table, const char *position)
{
    return place_locate(table->reader->error, cells_place(table->cells, position));
}

/* The value of a cell of digits alone, or -1. */
static long whole_number(const Cells *cells, slong row, slong column)
{
    const uint32_t length = cells_at(cells, row, column).length;
    const char *text = cell_text(cells, row, column);
    return length && length < 10 && strspn(text, DIGITS) == length ? strtol(text, NULL, 10) : -1;
}

/* Whether the first row is 0, 1, 2, ... from that column on, which is how pandas heads columns that have no names. */
static bool first_row_counts(const Cells *cells, slong from)
{
    for (slong j = from; j < cells_width(cells, 0); j++)
        if (whole_number(cells, 0, j) != j - from)
            return false;
    return cells->rows > 1 && !memchr(cells->text, '[', cells->items->start);
}

static bool first_column_counts(const Cells *cells, slong from, long first)
{
    for (slong i = from; i < cells->rows; i++)
        if (whole_number(cells, i, 0) != first + i - from)
            return false;
    return true;
}

static bool first_column_rises(const Cells *cells, slong from)
{
    for (slong i = from; i < cells->rows; i++)
        if (whole_number(cells, i, 0) <= (i > from ? whole_number(cells, i - 1, 0) : -1))
            return false;
    return true;
}

static bool first_column_is_text(const Table *table, slong from)
{
    const Cells *cells = table->cells;
    for (slong i = from; i < cells->rows; i++)
        if (heading_is_entry(cell_text(cells, i, 0), cells_at(cells, i, 0).length, &table->reader->constants))
            return false;
    return true;
}

/* Whether the first column is an index: the entries fit only without it, and it looks like one. */
static bool has_index(const Table *table, slong from)
{
    const Cells *cells = table->cells;
    const slong rows = cells->rows - from, width = cells_width(cells, cells->rows - 1);
    const bool headed = from || (slong)json_array_size(table->heading.names) >= width - 1;
    if (table->heading.has_corner)
        return first_column_is_text(table, from) || first_column_rises(cells, from);
    if (width != grid_width(table->grid, rows) + 1)
        return false;
    const bool size_is_known = table->grid->shape.rows || !table->grid->shape.columns;
    return first_column_is_text(table, from) ||
           ((headed || (size_is_known && rows > 1)) && first_column_counts(cells, from, 0)) ||
           (headed && first_column_counts(cells, from, 1));
}

/* Decides whether a first row 0, 1, 2, ... is a header. Mostly the size tells. */
static bool take_counting_row(Margins *margins, const Table *table)
{
    const Cells *cells = table->cells;
    const MatrixShape *shape = &table->grid->shape;
    const slong width = cells_width(cells, 0), below = cells->rows - 1;
    if (cells_width(cells, 1) == width + 1)
        margins->rows = has_index(table, 1);
    else if (shape->rows || !shape->columns)
        margins->rows = width == grid_width(table->grid, below) && width != grid_width(table->grid, cells->rows)
                            ? 1
                            : shape->rows && below == shape->rows;
    else if (width > 1 && width == shape->columns && cells->delimiter)
        return error_set(table->reader->error, ERROR_INPUT,
                         "this line may be the header that pandas writes, or row 1 of %s. If it is a header, remove it "
                         "or save with header=False; if it is a row, write its 0 as 0.0",
                         shape->name) ||
               locate(table, cell_text(cells, 0, 0));
    else if (width > 1 && width == shape->columns)
        reader_note(table->reader, cells_place(cells, cell_text(cells, 0, 0)),
                    "this line is read as row 1 of %s, not as a header", shape->name);
    return true;
}

/* The name that state j has, as far as the file has said; NULL when it is not that of a state. */
static slong position_of(const json_t *names, const json_t *label)
{
    for (size_t j = 0; j < json_array_size(names); j++)
        if (strcasecmp(json_string_value(json_array_get(names, j)), json_string_value(label)) == 0)
            return (slong)j;
    return -1;
}

/* The position of the state with that name, or -1. Without other names, x2 is the second. */
static slong state_named(const json_t *label, slong guess, const json_t *names, slong n)
{
    const char *text = json_string_value(label);
    if (json_equal(label, json_array_get(names, guess)))
        return guess;
    if (names)
        return position_of(names, label);
    const long number = (*text == 'x' || *text == 'X') ? strtol(text + 1 + (text[1] == '_'), NULL, 10) : 0;
    return number >= 1 && number <= n ? number - 1 : -1;
}

/* Refuses labels that all name states, but not in their order. Sets `confirmed` when they do so in order. */
static bool check_order(bool *confirmed, const json_t *labels, const json_t *names, const Table *table, const char *at)
{
    const slong n = (slong)json_array_size(labels);
    slong known = 0, misplaced = -1, position = 0;
    bool counts_from_zero = false;
    for (slong j = 0; j < n; j++) {
        const slong found = state_named(json_array_get(labels, j), j, names, n);
        counts_from_zero |= !names && strcmp(json_string_value(json_array_get(labels, j)), "x0") == 0;
        known += found >= 0;
        if (found >= 0 && found != j && misplaced < 0) {
            misplaced = j;
            position = found;
        }
    }
    *confirmed = known == n && misplaced < 0;
    return misplaced < 0 || counts_from_zero ||
           error_set(table->reader->error, ERROR_INPUT,
                     "the label %.40s is in place %ld here, but it is state %ld; %s may follow either order, so put "
                     "the states in one order in the file and under variables",
                     json_string_value(json_array_get(labels, misplaced)), misplaced + 1, position + 1,
                     table->grid->shape.name) ||
           locate(table, at);
}

static bool labels_repeat(const json_t *labels)
{
    json_t *seen = json_object();
    for (size_t j = 0; j < json_array_size(labels); j++)
        json_object_set_new_nocheck(seen, json_string_value(json_array_get(labels, j)), json_true());
    const bool repeat = json_object_size(seen) < json_array_size(labels);
    json_decref(seen);
    return repeat;
}

static bool is_by_states(const char *kind)
{
    return kind && strcmp(kind, "state") == 0;
}

/* Labels like x2 keep their own place, so they name nothing. */
static bool may_name_states(Reader *reader, const json_t *labels)
{
    const slong n = (slong)json_array_size(labels);
    slong numbered = 0;
    bool valid = !labels_repeat(labels);
    for (slong j = 0; valid && j < n; j++) {
        valid = reader_check_name(reader, json_string_value(json_array_get(labels, j)), "a label");
        numbered += state_named(json_array_get(labels, j), j, NULL, n) >= 0;
    }
    return valid && numbered < n;
}

/* The labels of the states' side must agree with the variables, and with those that other sides and files have had. */
static bool check_labels(bool *confirmed, json_t *labels, const Table *table, const char *at)
{
    Reader *reader = table->reader;
    bool as_before;
    if (reader->document->names_a_file && !reader->names && !reader->labels && may_name_states(reader, labels)) {
        reader->names = json_incref(labels);
        reader_note(reader, cells_place(table->cells, at),
                    "these labels name the states; the rows and the columns are taken to be in that order");
    }
    if (!check_order(confirmed, labels, reader->names, table, at) ||
        (reader->labels && !*confirmed && !check_order(&as_before, labels, reader->labels, table, at)))
        return false;
    if (!reader->labels)
        reader->labels = json_incref(labels);
    return true;
}

static void note_line(const Table *table, const char *line, const char *role)
{
    reader_note(table->reader, cells_place(table->cells, line), "'%.*s' is read as a %s, not as a row of %s",
                (int)FLINT_MIN(strcspn(line, "\n"), 40), line, role, table->grid->shape.name);
}

/* The lines of words before the last one: titles, or a header above a line of units. */
static bool check_upper_lines(const Table *table, slong width)
{
    enum { MOST_LINES = 1000 };
    int count = 0;
    bool ok = true;
    for (const char *line = table->cells->text; ok && line < table->heading.line; line = strchrnul(line, '\n') + 1) {
        json_t *names = heading_split(line);
        const char delimiter = table->cells->delimiter;
        const bool fits =
            (slong)json_array_size(names) == width && (!delimiter || memchr(line, delimiter, strcspn(line, "\n")));
        bool confirmed = false;
        if (fits && is_by_states(table->grid->shape.columns_are))
            ok = check_labels(&confirmed, names, table, line);
        if (ok && json_array_size(names) && ++count > MOST_LINES)
            ok = error_set(table->reader->error, ERROR_INPUT,
                           "more than %d lines of words come before the first number", MOST_LINES) ||
                 locate(table, line);
        if (ok && json_array_size(names) && !confirmed)
            note_line(table, line, fits ? "header" : "title");
        json_decref(names);
    }
    return ok;
}

static bool check_header(const Table *table, Margins margins)
{
    const Heading *heading = &table->heading;
    const MatrixShape *shape = &table->grid->shape;
    const slong width = cells_width(table->cells, table->cells->rows - 1) - margins.columns;
    if (!heading->is_comment && !check_upper_lines(table, width))
        return false;
    json_t *names = heading->names;
    if (margins.columns && (slong)json_array_size(names) == width + 1)
        json_array_remove(names, 0);
    const bool fits = (slong)json_array_size(names) == width;
    bool confirmed = false;
    if (fits && !heading->counts && is_by_states(shape->columns_are) && !heading->is_comment &&
        !check_labels(&confirmed, names, table, heading->line))
        return false;
    if (fits && heading->is_comment && is_by_states(shape->columns_are))
        return check_order(&confirmed, names, table->reader->names, table, heading->line);
    if (fits && !heading->is_comment && !shape->rows && shape->columns && labels_repeat(names))
        return error_set(table->reader->error, ERROR_INPUT,
                         "'%.40s' may be a header, or row 1 of %s with a parameter that is not declared",
                         json_string_value(json_array_get(names, 0)), shape->name) ||
               locate(table, heading->line);
    if (heading->line && !heading->is_comment && !confirmed)
        note_line(table, heading->line, fits ? "header" : "title");
    if (margins.rows)
        note_line(table, cell_text(table->cells, 0, 0), "header");
    return true;
}

static bool check_index(const Table *table, Margins margins)
{
    const Cells *cells = table->cells;
    const char *first = cell_text(cells, margins.rows, 0);
    bool confirmed = false, ok = true;
    if (is_by_states(table->grid->shape.rows_are) && first_column_is_text(table, margins.rows)) {
        json_t *labels = json_array();
        for (slong i = margins.rows; i < cells->rows; i++)
            json_array_append_new(labels, json_stringn_nocheck(cell_text(cells, i, 0), cells_at(cells, i, 0).length));
        ok = check_labels(&confirmed, labels, table, first);
        json_decref(labels);
    }
    if (ok && !confirmed)
        reader_note(table->reader, cells_place(cells, first),
                    "the first column is read as an index, not as entries of %s", table->grid->shape.name);
    return ok;
}

static bool find_margins(Margins *margins, Table *table)
{
    Cells *cells = table->cells;
    Error *error = table->reader->error;
    if (!cells_scan(cells, table->heading.end, error))
        return false;
    if (!cells->rows)
        return error_set(error, ERROR_INPUT, "the file holds no numbers") || locate(table, cells->text);
    const bool headed = table->heading.line && !table->heading.is_comment &&
                        (slong)json_array_size(table->heading.names) >= cells_width(cells, 0);
    const char *corner = cell_text(cells, 0, 0);
    const uint32_t length = cells_at(cells, 0, 0).length;
    if (cells_width(cells, 0) > 2 && first_row_counts(cells, 1) &&
        !heading_is_entry(corner, length, &table->reader->constants))
        return error_set(error, ERROR_INPUT,
                         "'%.*s' may head an index, or be a parameter that is not declared; remove it, or declare it",
                         (int)FLINT_MIN(length, 40), corner) ||
               locate(table, corner);
    if (!headed && first_row_counts(cells, 0) && !take_counting_row(margins, table))
        return false;
    margins->columns = has_index(table, margins->rows);
    if (table->heading.has_corner && !margins->columns)
        return error_set(error, ERROR_INPUT,
                         "the first entry is empty. If this line is a header, the first column must be an index of "
                         "names, or of rising numbers; otherwise write 0 for a zero") ||
               locate(table, table->heading.line);
    return check_header(table, *margins) && (!margins->columns || check_index(table, *margins));
}

bool labels_scan(Margins *margins, Cells *cells, const Grid *grid)
{
    Table table = {.cells = cells, .grid = grid, .reader = grid->reader};
    heading_find(&table.heading, cells->text, &grid->reader->constants);
    cells->delimiter = table.heading.delimiter;
    const bool ok = find_margins(margins, &table);
    json_decref(table.heading.names);
    return ok;
}
