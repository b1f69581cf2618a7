#include "methods/shaped/pivots.h"

#include <math.h>

#include "flow/algebra.h"

/* Large pivots go first, since a small one magnifies what it has to make up for. */
static const double LEAST_PEELED[] = {0.5, 0.05};
static const double WEIGHT_OF_SPARED = 1e-4, NEGLIGIBLE = 1e-12;

ColumnMatrix column_matrix_transpose(const ColumnMatrix *matrix, int columns)
{
    const int entries = matrix->starts[columns];
    ColumnMatrix result = {columns, matrix->rows, ZEROS(int, matrix->rows + 2), ZEROS(int, entries),
                           ZEROS(double, entries)};
    for (int entry = 0; entry < entries; entry++)
        result.starts[matrix->row_of[entry] + 2]++;
    for (int row = 0; row < matrix->rows; row++)
        result.starts[row + 2] += result.starts[row + 1];
    for (int column = 0; column < columns; column++)
        for (int entry = matrix->starts[column]; entry < matrix->starts[column + 1]; entry++) {
            const int place = result.starts[matrix->row_of[entry] + 1]++;
            result.row_of[place] = column;
            result.values[place] = matrix->values[entry];
        }
    return result;
}

void column_matrix_clear(ColumnMatrix *matrix)
{
    flint_free(matrix->starts);
    flint_free(matrix->row_of);
    flint_free(matrix->values);
}

static void add_pivot(Pivots *pivots, int row, int column)
{
    pivots->rows[pivots->count] = row;
    pivots->columns[pivots->count++] = column;
}

/* The column's one entry in a row that is not taken, or -1. */
static int lone_entry(const ColumnMatrix *matrix, int column, const bool *taken)
{
    int lone = -1;
    for (int entry = matrix->starts[column]; entry < matrix->starts[column + 1]; entry++)
        if (!taken[matrix->row_of[entry]]) {
            if (lone >= 0)
                return -1;
            lone = entry;
        }
    return lone;
}

static void peel(Pivots *pivots, bool *taken, const ColumnMatrix *matrix, int spared, double least)
{
    for (int before = -1; before < pivots->count;) {
        before = pivots->count;
        for (int column = spared; column < matrix->columns; column++) {
            const int entry = lone_entry(matrix, column, taken);
            if (entry >= 0 && fabs(matrix->values[entry]) >= least) {
                taken[matrix->row_of[entry]] = true;
                add_pivot(pivots, matrix->row_of[entry], column);
            }
        }
    }
}

/* The rows that peeling left, as a dense matrix by rows, in the columns that touch them. */
typedef struct {
    int height, width;
    int *rows, *columns;
    double *values;
} Remains;

static Remains gather_remains(const ColumnMatrix *matrix, const bool *taken, int spared)
{
    Remains remains = {.rows = ZEROS(int, matrix->rows), .columns = ZEROS(int, matrix->columns)};
    int *place = ZEROS(int, matrix->rows);
    for (int row = 0; row < matrix->rows; row++)
        if (!taken[row])
            remains.rows[place[row] = remains.height++] = row;
    for (int column = 0; column < matrix->columns; column++) {
        bool touches = false;
        for (int entry = matrix->starts[column]; entry < matrix->starts[column + 1]; entry++)
            touches = touches || !taken[matrix->row_of[entry]];
        if (touches)
            remains.columns[remains.width++] = column;
    }
    remains.values = ZEROS(double, (size_t)remains.height *remains.width);
    for (int j = 0; j < remains.width; j++) {
        const int column = remains.columns[j];
        for (int entry = matrix->starts[column]; entry < matrix->starts[column + 1]; entry++)
            if (!taken[matrix->row_of[entry]])
                remains.values[(size_t)place[matrix->row_of[entry]] * remains.width + j] =
                    matrix->values[entry] * (column < spared ? WEIGHT_OF_SPARED : 1);
    }
    flint_free(place);
    return remains;
}

/* row -= multiple pivot_row, where a difference that is lost in rounding counts as zero. */
static void subtract(double *row, double multiple, const double *pivot_row, int width)
{
    for (int j = 0; j < width; j++) {
        const double difference = row[j] - multiple * pivot_row[j];
        row[j] = fabs(difference) > NEGLIGIBLE * fabs(row[j]) ? difference : 0;
    }
}

/* Gaussian elimination, with the largest entry of each row as its pivot. */
static void eliminate(Pivots *pivots, const Remains *remains)
{
    const int width = remains->width;
    double *sizes = ZEROS(double, remains->height);
    for (int i = 0; i < remains->height; i++)
        sizes[i] = vector_largest(remains->values + (size_t)i * width, width);
    for (int i = 0; i < remains->height && width > 0; i++) {
        const double *row = remains->values + (size_t)i * width;
        int best = 0;
        for (int j = 0; j < width; j++)
            best = fabs(row[j]) > fabs(row[best]) ? j : best;
        if (fabs(row[best]) <= NEGLIGIBLE * sizes[i])
            continue;
        add_pivot(pivots, remains->rows[i], remains->columns[best]);
        for (int later = i + 1; later < remains->height; later++) {
            double *other = remains->values + (size_t)later * width;
            if (other[best] != 0)
                subtract(other, other[best] / row[best], row, width);
        }
    }
    flint_free(sizes);
}

Pivots pivots_choose(const ColumnMatrix *matrix, int spared)
{
    Pivots pivots = {.rows = ZEROS(int, matrix->rows), .columns = ZEROS(int, matrix->rows)};
    bool *taken = ZEROS(bool, matrix->rows);
    for (size_t i = 0; i < sizeof LEAST_PEELED / sizeof *LEAST_PEELED; i++)
        peel(&pivots, taken, matrix, spared, LEAST_PEELED[i]);
    pivots.peeled = pivots.count;
    const Remains remains = gather_remains(matrix, taken, spared);
    eliminate(&pivots, &remains);
    flint_free(remains.rows);
    flint_free(remains.columns);
    flint_free(remains.values);
    flint_free(taken);
    return pivots;
}

void pivots_clear(Pivots *pivots)
{
    flint_free(pivots->rows);
    flint_free(pivots->columns);
}
