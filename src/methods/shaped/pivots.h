/* Finds a largest regular square part of a sparse matrix. */
#ifndef CONELYAP_METHODS_SHAPED_PIVOTS_H
#define CONELYAP_METHODS_SHAPED_PIVOTS_H

typedef struct {
    int rows;
    int columns;
    int *starts; /* the first entry of each column, and then their number */
    int *row_of; /* per entry */
    double *values;
} ColumnMatrix;

/* The transpose of the first so many columns. */
ColumnMatrix column_matrix_transpose(const ColumnMatrix *matrix, int columns);
void column_matrix_clear(ColumnMatrix *matrix);

/* Each of the first `peeled` columns touches only its own row and earlier ones. */
typedef struct {
    int count;
    int peeled;
    int *rows;
    int *columns;
} Pivots;

/* The first `spared` columns are taken only where no other serves. */
Pivots pivots_choose(const ColumnMatrix *matrix, int spared);
void pivots_clear(Pivots *pivots);

#endif
