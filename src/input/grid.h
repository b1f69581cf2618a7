/* A matrix while it is read. The reader of each format states its size, and then adds its entries. */
#ifndef CONELYAP_INPUT_GRID_H
#define CONELYAP_INPUT_GRID_H

#include "input/reader.h"
#include "model/sparse_json.h"

/* What is expected. A single column may also come as a single row. */
typedef struct {
    const char *name;
    slong rows;    /* 0 for any number up to most_rows */
    slong columns; /* 0 for a square matrix, which is held sparse past LIMIT_STATES */
    slong most_rows;
    const char *rows_are, *columns_are; /* "state", "wall" or "multiplier" */
    bool sparse;
} MatrixShape;

MatrixShape shape_of_vector(const char *name, slong length, const char *entries_are);

/* An entry that depends on a parameter that a map varies. The matrix holds zero in its place. */
typedef struct {
    slong row, column;
    char *text;
} Formula;

typedef struct {
    Reader *reader;
    MatrixShape shape;
    slong rows, columns; /* as written */
    bool transposed;     /* a row was written for a column */
    bool is_sparse;
    fmpq_mat_t dense;
    SparseBuilder builder;
    Formula *formulas;
    slong formula_count;
    fmpq_t entry; /* the one in hand */
    fmpq_t scale; /* of all entries */
    double bytes;
} Grid;

void grid_init(Grid *grid, Reader *reader, MatrixShape shape);
void grid_clear(Grid *grid);

/* The errors of the following calls have no place. */

/* The length that each row must have when there are so many. */
slong grid_width(const Grid *grid, slong rows);

/* For formats that come by rows. Each row's length is then for grid_check_row. */
bool grid_begin_rows(Grid *grid, slong rows);
bool grid_check_row(const Grid *grid, slong i, slong length, bool may_have_decimal_comma);

/* For formats that state both sizes, and how many entries follow. */
bool grid_begin(Grid *grid, slong rows, slong columns, double entries);

/* Each adds to entry (i, j): `entry`; a double or a float; or a number or expression of `length` bytes. In a file,
 * "1-2" or "(5)" is more likely a date or a debt than arithmetic, so an expression there needs a name, * or ^. */
bool grid_add(Grid *grid, slong i, slong j);
bool grid_add_double(Grid *grid, slong i, slong j, double x, bool single);
bool grid_add_text(Grid *grid, slong i, slong j, const char *text, size_t length, bool in_file);

/* Initialises `matrix`, even on failure. */
bool grid_finish_sparse(SparseMatrix *matrix, Grid *grid);

#endif
