/* NumPy's .npy format. */
#ifndef CONELYAP_INPUT_NUMPY_H
#define CONELYAP_INPUT_NUMPY_H

#include "input/grid.h"

#define NUMPY_SIGNATURE "\x93NUMPY"

/* Reads an array of up to two dimensions, of floats, integers or booleans. Errors have no place. */
bool numpy_read(Grid *grid, const char *bytes, size_t size);

#endif
