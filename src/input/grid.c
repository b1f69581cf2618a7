#include "input/grid.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "input/decimal.h"
#include "input/expression.h"
#include "model/limits.h"
#include "model/matrix.h"

MatrixShape shape_of_vector(const char *name, slong length, const char *entries_are)
{
    return (MatrixShape){name, length, 1, .rows_are = entries_are};
}

void grid_init(Grid *grid, Reader *reader, MatrixShape shape)
{
    *grid = (Grid){.reader = reader, .shape = shape};
    fmpq_mat_init(grid->dense, 0, 0);
    fmpq_init(grid->entry);
    fmpq_init(grid->scale);
    fmpq_one(grid->scale);
}

void grid_clear(Grid *grid)
{
    for (slong k = 0; k < grid->formula_count; k++)
        free(grid->formulas[k].text);
    flint_free(grid->formulas);
    sparse_builder_clear(&grid->builder);
    fmpq_clear(grid->scale);
    fmpq_clear(grid->entry);
    fmpq_mat_clear(grid->dense);
}

static bool is_transposed(const MatrixShape *shape, slong rows)
{
    return rows == 1 && shape->columns == 1 && shape->rows > 1;
}

slong grid_width(const Grid *grid, slong rows)
{
    const MatrixShape *shape = &grid->shape;
    return is_transposed(shape, rows) ? shape->rows : shape->columns ? shape->columns : rows;
}

/* "..., but the system has 2 states" */
static bool refuse_count(const Grid *grid, const char *fault, slong wanted, const char *kind, const char *advice)
{
    const char *owner = strcmp(kind, "row") == 0 ? grid->shape.name : "the system";
    return error_set(grid->reader->error, ERROR_INPUT, "%s, but %s has %ld %s%s%s%s", fault, owner, wanted, kind,
                     wanted == 1 ? "" : "s", strcmp(kind, "multiplier") == 0 ? ", one for each row of C" : "", advice);
}

bool grid_begin_rows(Grid *grid, slong rows)
{
    const MatrixShape *shape = &grid->shape;
    grid->transposed = is_transposed(shape, rows);
    if (shape->rows && rows != shape->rows && !grid->transposed) {
        char fault[100];
        snprintf(fault, sizeof fault, "%s has %ld %s", shape->name, rows,
                 !shape->columns_are ? "entries"
                 : rows == 1         ? "row"
                                     : "rows");
        return refuse_count(grid, fault, shape->rows, shape->rows_are, "");
    }
    if (!shape->rows && rows > shape->most_rows)
        return error_set(grid->reader->error, ERROR_INPUT, "%s has %ld rows, past the limit of %ld %ss", shape->name,
                         rows, shape->most_rows, shape->rows_are);
    grid->rows = rows;
    grid->columns = grid_width(grid, rows);
    grid->is_sparse = shape->sparse || (!shape->columns && rows > LIMIT_STATES);
    if (!grid->is_sparse)
        matrix_resize(grid->dense, grid->transposed ? grid->columns : rows, grid->transposed ? 1 : grid->columns);
    return true;
}

bool grid_check_row(const Grid *grid, slong i, slong length, bool may_have_decimal_comma)
{
    const MatrixShape *shape = &grid->shape;
    if (length == grid->columns)
        return true;
    const char *advice =
        length > grid->columns && may_have_decimal_comma ? "; if that is a decimal comma, write a point" : "";
    const char *entries = length == 1 ? "entry" : "entries";
    char fault[100];
    if (!shape->columns_are && grid->rows == 1) {
        snprintf(fault, sizeof fault, "%s has %ld %s", shape->name, length, entries);
        return refuse_count(grid, fault, shape->rows, shape->rows_are, advice);
    }
    snprintf(fault, sizeof fault, "row %ld of %s has %ld %s", i + 1, shape->name, length, entries);
    if (!shape->columns_are)
        return error_set(grid->reader->error, ERROR_INPUT, "%s, but it must be a vector%s", fault, advice);
    if (grid->transposed) {
        snprintf(fault, sizeof fault, "%s has 1 row", shape->name);
        return refuse_count(grid, fault, shape->rows, shape->rows_are, "");
    }
    return refuse_count(grid, fault, grid->columns, shape->columns ? shape->columns_are : "row", advice);
}

bool grid_begin(Grid *grid, slong rows, slong columns, double entries)
{
    Error *error = grid->reader->error;
    if (!grid->shape.columns && rows != columns)
        return error_set(error, ERROR_INPUT, "%s is %ld by %ld, but must be square", grid->shape.name, rows, columns);
    if (!grid_begin_rows(grid, rows) || !grid_check_row(grid, 0, columns, false))
        return false;
    return entries <= LIMIT_LARGE_ENTRIES ||
           error_set(error, ERROR_INPUT, "%s has %.0f entries, past the limit of %d, which is %.0f dense states",
                     grid->shape.name, entries, LIMIT_LARGE_ENTRIES, sqrt(LIMIT_LARGE_ENTRIES));
}

bool grid_add(Grid *grid, slong i, slong j)
{
    if (fmpq_is_zero(grid->entry))
        return true;
    if (!fmpq_is_one(grid->scale))
        fmpq_mul(grid->entry, grid->entry, grid->scale);
    const fmpq *sum = grid->entry;
    if (grid->is_sparse) {
        sparse_builder_add(&grid->builder, i, j, grid->entry);
    } else {
        fmpq *held = grid->transposed ? fmpq_mat_entry(grid->dense, j, 0) : fmpq_mat_entry(grid->dense, i, j);
        fmpq_add(held, held, grid->entry);
        sum = held;
    }
    if (!COEFF_IS_MPZ(*fmpq_numref(sum)) && !COEFF_IS_MPZ(*fmpq_denref(sum)))
        return true;
    grid->bytes += (double)fmpq_height_bits(sum) / 4;
    if (!number_fits(fmpq_numref(sum)) || !number_fits(fmpq_denref(sum)))
        return error_set(grid->reader->error, ERROR_INPUT, "row %ld of %s: a number passes the limit of %d digits",
                         i + 1, grid->shape.name, LIMIT_DIGITS);
    return grid->bytes <= LIMIT_EXACT_BYTES ||
           error_set(grid->reader->error, ERROR_INPUT, "%s passes the limit of %d MiB", grid->shape.name,
                     LIMIT_EXACT_BYTES >> 20);
}

bool grid_add_double(Grid *grid, slong i, slong j, double x, bool single)
{
    if (!isfinite(x))
        return error_set(grid->reader->error, ERROR_INPUT, "row %ld, column %ld of %s is %s, not a finite number",
                         i + 1, j + 1, grid->shape.name, isnan(x) ? "NaN" : "infinite");
    decimal_set_double(grid->entry, x, single);
    return grid_add(grid, i, j);
}

/* Whether a text that is no number is better explained as an expression. */
static bool is_expression(const char *text, const Scope *scope, bool in_file)
{
    const char *word = text + strspn(text, " +-.");
    const size_t length = name_length(word);
    if (length && scope_knows(scope, word))
        return true;
    if (*word == '#' || word[strspn(word, "0123456789.")] == ',' || strncasecmp(word, "nan", 3) == 0 ||
        strncasecmp(word, "inf", 3) == 0)
        return false;
    for (const char *at = word; *at; at++)
        if (strchr(in_file ? "*^" : "*^/+-(|", *at) || (*at & 0x80) || (name_length(at) && !strchr("eE", *at)))
            return true;
    return length;
}

/* In MATLAB "1 -2" is two entries, so it is no difference here. */
static bool check_spacing(const char *text, Error *error)
{
    for (const char *space = text; (space = strchr(space, ' ')); space++)
        if (space > text && isdigit((unsigned char)space[-1]) && (space[1] == '-' || space[1] == '+') &&
            isdigit((unsigned char)space[2]) && !strchr(text, '('))
            return error_set(error, ERROR_INPUT,
                             "'%.40s' may be one entry or two; write a comma, or a space on both sides of the sign",
                             text);
    return true;
}

static void add_formula(Grid *grid, slong i, slong j, const char *text)
{
    grid->formulas = flint_realloc(grid->formulas, (grid->formula_count + 1) * sizeof(Formula));
    Formula *formula = grid->formulas + grid->formula_count++;
    *formula = (Formula){grid->transposed ? j : i, grid->transposed ? 0 : j, NULL};
    char *scale = fmpq_get_str(NULL, 10, grid->scale);
    if (asprintf(&formula->text, "(%s)*(%s)", scale, text) < 0)
        flint_abort();
    flint_free(scale);
    fmpq_zero(grid->entry);
}

static bool evaluate(Grid *grid, slong i, slong j, const char *text, bool in_file)
{
    Scope *scope = &grid->reader->constants;
    Place place = {0};
    if (decimal_parse(grid->entry, text, grid->reader->error))
        return in_file || scope_check_number(scope, text, strlen(text));
    if (!is_expression(text, scope, in_file) || !check_spacing(text, grid->reader->error) ||
        !expression_constant(grid->entry, text, scope, &place))
        return false;
    if (scope->arithmetic.varied)
        add_formula(grid, i, j, text);
    return true;
}

bool grid_add_text(Grid *grid, slong i, slong j, const char *text, size_t length, bool in_file)
{
    bool ok;
    if (decimal_parse_short(grid->entry, text, length)) {
        ok = in_file || scope_check_number(&grid->reader->constants, text, length);
    } else {
        char *whole = strndup(text, length);
        ok = evaluate(grid, i, j, whole, in_file);
        free(whole);
    }
    if (ok)
        return grid_add(grid, i, j);
    if (!grid->shape.columns_are)
        return error_locate(grid->reader->error, "entry %ld of %s", i + j + 1, grid->shape.name);
    return error_locate(grid->reader->error, "row %ld of %s", i + 1, grid->shape.name);
}

bool grid_finish_sparse(SparseMatrix *matrix, Grid *grid)
{
    return sparse_builder_finish(matrix, &grid->builder, grid->rows, grid->columns, grid->reader->error);
}
