/* MATLAB's .mat files, through libmatio. */
#ifndef CONELYAP_INPUT_MATLAB_H
#define CONELYAP_INPUT_MATLAB_H

#include "input/grid.h"

/* Reads a real matrix, dense or sparse. Without `variable` it takes the one that has the name of the grid's shape, or
 * else the only matrix in the file. Errors have no place. */
bool matlab_read(Grid *grid, const char *path, const char *variable);

#endif
