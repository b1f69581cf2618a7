/* The inequalities of a piecewise function: each Bernstein coefficient of each condition, less multiples of its
 * guards. The unknowns are the function's coefficients, and then those multipliers. */
#ifndef CONELYAP_METHODS_PIECES_TABLE_H
#define CONELYAP_METHODS_PIECES_TABLE_H

#include <petscsys.h>

#include "methods/pieces/mesh.h"
#include "parallel/group.h"

/* Its entries on the function's coefficients have unit length. */
typedef struct {
    slong simplex;
    slong first; /* of its entries */
    int count;
} TableRow;

typedef struct {
    slong unknowns;
    slong count;
    slong capacity;
    TableRow *rows;
    slong entry_count;
    slong entry_capacity;
    PetscInt *columns;
    double *values;
} Table;

/* For numbered pieces; `modes` is as for pieces_mode_counts. It is cut short when the group must stop. */
void table_init(Table *table, const Mesh *mesh, const int *modes, const Group *group);
void table_clear(Table *table);

/* The least value of a row. */
double table_margin(const Table *table, const double *unknowns);

#endif
