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
    int mode;
    int vertex;    /* at which the row is the rate of fall, with the guards met; otherwise -1 */
    double length; /* that its entries had */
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

/* The sum over a row's entries on the first `count` unknowns. */
double table_value(const Table *table, const TableRow *row, const double *unknowns, slong count);

/* The least value of a row. */
double table_margin(const Table *table, const double *unknowns);

#endif
