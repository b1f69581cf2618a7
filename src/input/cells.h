/* Text cut into rows of entries: MATLAB's "[1 2; 3 4]", nested brackets, or lines of a text file. */
#ifndef CONELYAP_INPUT_CELLS_H
#define CONELYAP_INPUT_CELLS_H

#include <flint/flint.h>
#include <stdint.h>

#include "input/typed.h"

/* A stretch of the text. */
typedef struct {
    uint32_t start, length;
} Cell;

typedef struct {
    const char *text;
    Place place; /* of its start */
    bool is_file;
    char delimiter; /* ',', ';' or '\t' where a spreadsheet parts a file's entries so; else 0 */
    Cell *items;
    slong count, capacity;
    slong *starts; /* of each row among the items, and one more */
    slong rows;
} Cells;

/* Cuts the text from `from` on. The first four members are set, and the rest zero. Clear it in either case. */
bool cells_scan(Cells *cells, const char *from, Error *error);
void cells_clear(Cells *cells);

static inline slong cells_width(const Cells *cells, slong row)
{
    return cells->starts[row + 1] - cells->starts[row];
}

static inline Cell cells_at(const Cells *cells, slong row, slong column)
{
    return cells->items[cells->starts[row] + column];
}

/* This counts the lines before it, so it is for messages. */
Place cells_place(const Cells *cells, const char *position);

/* Whether '#' or '%' starts a comment here. */
bool cells_is_comment(const char *text);

#endif
