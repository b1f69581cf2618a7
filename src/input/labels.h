/* What a table in a file may have beside its entries: titles, a header above and an index at the left. */
#ifndef CONELYAP_INPUT_LABELS_H
#define CONELYAP_INPUT_LABELS_H

#include "input/cells.h"
#include "input/grid.h"

/* The rows and columns of the cells that are labels: 0 or 1 of each. */
typedef struct {
    slong rows, columns;
} Margins;

/* Scans a file's table, and tells its labels from its entries. It refuses where there are two readings, or where the
 * labels give the states in another order, and it notes what it leaves out. */
bool labels_scan(Margins *margins, Cells *cells, const Grid *grid);

#endif
