#include "input/table.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "input/labels.h"
#include "input/printed.h"

bool table_may_have_decimal_comma(const char *text, size_t length)
{
    if (memchr(text, '.', length))
        return false;
    for (size_t k = 1; k + 1 < length; k++)
        if (text[k] == ',' && strspn(text + k - 1, "0123456789") && strspn(text + k + 1, "0123456789"))
            return true;
    return false;
}

static bool locate(const Grid *grid, const Cells *cells, Cell cell)
{
    return place_locate(grid->reader->error, cells_place(cells, cells->text + cell.start));
}

/* Takes the cells of a row, but for the first `skipped`, as row i. */
static bool take_row(Grid *grid, slong i, const Cells *cells, slong row, slong skipped)
{
    const slong width = cells_width(cells, row) - skipped;
    if (width != grid->columns) {
        const Cell first = cells_at(cells, row, 0), last = cells_at(cells, row, skipped + width - 1);
        const size_t length = last.start + last.length - first.start;
        return grid_check_row(grid, i, width, table_may_have_decimal_comma(cells->text + first.start, length)) ||
               locate(grid, cells, first);
    }
    for (slong j = 0; j < width; j++) {
        const Cell cell = cells_at(cells, row, skipped + j);
        if (!grid_add_text(grid, i, j, cells->text + cell.start, cell.length, cells->is_file))
            return locate(grid, cells, cell);
    }
    return true;
}

/* A line of words among the entries, such as a footer, makes the count of rows wrong too. The words are the cause. */
static bool check_words(Grid *grid, const Cells *cells, Margins margins)
{
    const slong rows = cells->rows - margins.rows;
    if (!rows || cells_width(cells, margins.rows) - margins.columns == grid_width(grid, rows))
        return true;
    for (slong k = cells->starts[margins.rows]; !margins.columns && k < cells->count; k++) {
        const char *text = cells->text + cells->items[k].start;
        if (name_length(text) && strncasecmp(text, "nan", 3) != 0 && strncasecmp(text, "inf", 3) != 0 &&
            !scope_knows(&grid->reader->constants, text) && text[name_length(text)] != '(')
            return error_set(grid->reader->error, ERROR_INPUT, "in %s, '%.*s' is not a number or a parameter",
                             grid->shape.name, (int)FLINT_MIN(cells->items[k].length, 40), text) ||
                   locate(grid, cells, cells->items[k]);
    }
    return true;
}

static bool take_cells(Grid *grid, const Cells *cells, Margins margins)
{
    const slong rows = cells->rows - margins.rows;
    if (!check_words(grid, cells, margins))
        return false;
    if (!grid_begin_rows(grid, rows))
        return place_locate(grid->reader->error, cells->place);
    for (slong i = 0; i < rows; i++)
        if (!take_row(grid, i, cells, margins.rows + i, margins.columns))
            return false;
    return true;
}

bool table_read(Grid *grid, const char *text, Place place, bool is_file)
{
    Error *error = grid->reader->error;
    char *plain = text_plain(text);
    Cells cells = {plain, place, .is_file = is_file};
    Printed printed;
    Margins margins = {0};
    bool ok = printed_strip(&printed, grid->scale, plain, place, error);
    if (is_file && !printed.in_blocks && !printed.rows && fmpq_is_one(grid->scale))
        ok = ok && labels_scan(&margins, &cells, grid);
    else
        ok = ok && cells_scan(&cells, plain, error);
    ok = ok && printed_arrange(&cells, &printed, error) && take_cells(grid, &cells, margins);
    cells_clear(&cells);
    free(plain);
    return ok;
}

bool table_read_row(Grid *grid, slong i, const char *text, Place place)
{
    Error *error = grid->reader->error;
    char *plain = text_plain(text);
    Cells cells = {plain, .place = place};
    bool ok = cells_scan(&cells, plain, error);
    if (ok && cells.rows != 1)
        ok = error_set(error, ERROR_INPUT, "row %ld of %s must be one row of numbers", i + 1, grid->shape.name) ||
             place_locate(error, place);
    ok = ok && take_row(grid, i, &cells, 0, 0);
    cells_clear(&cells);
    free(plain);
    return ok;
}
