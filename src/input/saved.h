/* Matrix files: finding one, and telling its format. */
#ifndef CONELYAP_INPUT_SAVED_H
#define CONELYAP_INPUT_SAVED_H

#include "input/grid.h"

/* Reads the file that the value names, beside the system file. "plant.mat:A" names a variable in it. */
bool saved_read(Grid *grid, const json_t *value);

/* Whether the file holds a matrix and no system: by its ending, or else by how it starts. */
bool saved_is_matrix_file(const char *path);

#endif
