/* The key `constraints`: affine inequalities and equalities, also in chains such as "0 <= x <= 1". */
#ifndef CONELYAP_INPUT_CONSTRAINTS_H
#define CONELYAP_INPUT_CONSTRAINTS_H

#include "input/reader.h"

/* Gives the system that polyhedron. Its walls are in the order in which they were typed. */
bool reader_take_constraints(Reader *reader, const json_t *list);

#endif
