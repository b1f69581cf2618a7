/* Matrices typed, printed or saved as text. */
#ifndef CONELYAP_INPUT_TABLE_H
#define CONELYAP_INPUT_TABLE_H

#include "input/grid.h"

/* Reads a whole matrix from a text that starts at `place`. Only a file may have titles, a header or an index. */
bool table_read(Grid *grid, const char *text, Place place, bool is_file);

/* Reads row i of a grid that has begun. */
bool table_read_row(Grid *grid, slong i, const char *text, Place place);

/* Whether the text has no point, and a comma between two digits. */
bool table_may_have_decimal_comma(const char *text, size_t length);

#endif
