/* Entries of binary matrix files. */
#ifndef CONELYAP_INPUT_BINARY_H
#define CONELYAP_INPUT_BINARY_H

#include "input/grid.h"

typedef struct {
    char kind; /* 'f' for floating point, 'i' for signed and 'u' for unsigned integers */
    int bytes;
    bool big_endian;
} BinaryType;

bool binary_type_is_known(BinaryType type);

/* Adds the k-th number of the data to entry (i, j). */
bool binary_add(Grid *grid, slong i, slong j, const void *data, slong k, BinaryType type);

/* Fills a grid that has begun. */
bool binary_add_all(Grid *grid, const void *data, BinaryType type, bool by_columns);

#endif
