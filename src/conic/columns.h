/* Sparse matrices by columns. */
#ifndef CONELYAP_CONIC_COLUMNS_H
#define CONELYAP_CONIC_COLUMNS_H

#include <petscsys.h>

/* Column k holds the entries from start[k] to start[k + 1], by rising index. */
typedef struct {
    PetscInt count;
    PetscInt *start;
    PetscInt *index;
    double *value;
} Columns;

/* Sorts one column by index and adds up repeats, in place. Zeros go. */
PetscErrorCode column_tidy(PetscInt *count, PetscInt *index, double *value);

/* The same for the columns from `first` on. */
PetscErrorCode columns_tidy(Columns *columns, PetscInt first);

/* The transpose of the columns from `first` on. */
PetscErrorCode columns_transpose(const Columns *columns, PetscInt first, PetscInt rows, Columns *by_row);

PetscErrorCode columns_clear(Columns *columns);

#endif
