#include "input/matrix.h"

#include <stdlib.h>
#include <string.h>

#include "input/saved.h"
#include "input/table.h"

static bool read_entry(Grid *grid, slong i, slong j, const json_t *value)
{
    if (json_is_string(value))
        return grid_add_text(grid, i, j, json_string_value(value), json_string_length(value), false) ||
               reader_locate(grid->reader, value);
    return reader_refuse(grid->reader, value, "row %ld of %s: expected an exact number, such as -24/25", i + 1,
                         grid->shape.name);
}

static bool refuse_length(const Grid *grid, const json_t *row, slong i)
{
    char *typed = document_source(grid->reader->document, row);
    const bool suspect = typed && table_may_have_decimal_comma(typed, strlen(typed));
    free(typed);
    return grid_check_row(grid, i, (slong)json_array_size(row), suspect) || reader_locate(grid->reader, row);
}

/* A row is a list of entries, or one text of them all, bare or in brackets. */
static bool read_row(Grid *grid, const json_t *row, slong i)
{
    const json_t *text = json_array_size(row) == 1 && grid->columns > 1 ? json_array_get(row, 0) : row;
    if (json_is_string(text) && grid->columns == 1)
        return read_entry(grid, i, 0, text);
    if (json_is_string(text))
        return table_read_row(grid, i, json_string_value(text), document_place(grid->reader->document, text));
    if (!json_is_array(row))
        return reader_refuse(grid->reader, row, "row %ld of %s must be a list of numbers", i + 1, grid->shape.name);
    if ((slong)json_array_size(row) != grid->columns)
        return refuse_length(grid, row, i);
    for (slong j = 0; j < grid->columns; j++)
        if (!read_entry(grid, i, j, json_array_get(row, j)))
            return false;
    return true;
}

static bool read_rows(Grid *grid, const json_t *rows)
{
    if (!grid_begin_rows(grid, (slong)json_array_size(rows)))
        return reader_locate(grid->reader, rows);
    for (slong i = 0; i < grid->rows; i++)
        if (!read_row(grid, json_array_get(rows, i), i))
            return false;
    return true;
}

/* Numbers hold no letter but the e of an exponent, and an expression starts with a parameter, if with any name. */
static bool is_file_name(const char *text, const Scope *constants)
{
    const char *letter = strpbrk(text, "abcdfghijklmnopqrstuvwxyzABCDFGHIJKLMNOPQRSTUVWXYZ");
    if (!letter || strpbrk(text, "[{;\n"))
        return false;
    const char *point = strrchr(text, '.');
    if (point && name_length(point + 1) > (point[1] == 'e' || point[1] == 'E' ? 2 : 0))
        return true;
    while (letter > text && name_length(letter - 1))
        letter--;
    return !scope_knows(constants, letter) && !strpbrk(text, "*^");
}

/* YAML takes a bare MATLAB matrix for a flat list, and loses its line ends. A vector that fits as a list is one. */
static char *matlab_source(const Grid *grid, const json_t *list)
{
    const MatrixShape *shape = &grid->shape;
    char *typed = json_is_string(json_array_get(list, 0)) ? document_source(grid->reader->document, list) : NULL;
    if (typed && (strchr("\"'", *text_skip_spaces(typed + 1)) ||
                  (shape->columns == 1 && (slong)json_array_size(list) == shape->rows && !strpbrk(typed, ";%")))) {
        free(typed);
        return NULL;
    }
    return typed;
}

/* Python's "(1, 2)" */
static bool read_tuple(Grid *grid, const char *text, Place place)
{
    char *list = strdup(text);
    *list = '[';
    list[strlen(list) - 1] = ']';
    const bool ok = table_read(grid, list, place, false);
    free(list);
    return ok;
}

static bool read_text(Grid *grid, const json_t *value)
{
    static const char *const makers[] = {"eye(", "zeros(", "ones(", "diag("};
    Reader *reader = grid->reader;
    const char *text = json_string_value(value);
    const Place place = document_place(reader->document, value);
    if (strcmp(text, "0") == 0 && grid->shape.rows) /* of any size, as MATLAB's ss takes D */
        return grid_begin_rows(grid, grid->shape.rows);
    for (size_t k = 0; k < sizeof makers / sizeof *makers; k++)
        if (strstr(text, makers[k]) && !strchr(strrchr(text, '('), '.'))
            return reader_refuse(reader, value, NO_MATRIX_ARITHMETIC);
    if (*text == '(' && *text_find_outside(text + 1, ",)") == ',' && strcmp(text_find_outside(text + 1, ")"), ")") == 0)
        return read_tuple(grid, text, place);
    return is_file_name(text, &reader->constants) ? saved_read(grid, value) : table_read(grid, text, place, false);
}

bool grid_read(Grid *grid, const json_t *value)
{
    Reader *reader = grid->reader;
    const char *text = json_string_value(value);
    if (text && *text_skip_spaces(text))
        return reader->document->names_a_file ? saved_read(grid, value) : read_text(grid, value);
    if (!json_is_array(value))
        return reader_refuse(reader, value, "%s must be %s, or a file's name", grid->shape.name,
                             grid->shape.columns_are ? "a matrix, such as [[1, 0], [0, 1]]" : "a list, such as [1, 0]");
    char *typed = matlab_source(grid, value);
    const bool ok =
        typed ? table_read(grid, typed, document_place(reader->document, value), false) : read_rows(grid, value);
    free(typed);
    return ok;
}

bool matrix_read(fmpq_mat_t matrix, Reader *reader, const json_t *value, MatrixShape shape)
{
    Grid grid;
    grid_init(&grid, reader, shape);
    const bool ok = grid_read(&grid, value);
    if (ok)
        fmpq_mat_swap(matrix, grid.dense);
    grid_clear(&grid);
    return ok;
}

bool matrix_read_sparse(SparseMatrix *matrix, Reader *reader, const json_t *value, MatrixShape shape)
{
    Grid grid;
    shape.sparse = true;
    grid_init(&grid, reader, shape);
    bool ok = grid_read(&grid, value);
    if (ok && !grid_finish_sparse(matrix, &grid)) {
        sparse_matrix_clear(matrix);
        ok = reader_locate(reader, value);
    }
    grid_clear(&grid);
    return ok;
}
