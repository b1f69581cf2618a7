/* One mode as it was typed, and its polynomials. */
#ifndef CONELYAP_INPUT_FIELD_H
#define CONELYAP_INPUT_FIELD_H

#include "input/equations.h"
#include "input/grid.h"

/* A x + b, or the equations; what is not given has no rows. */
typedef struct {
    const json_t *place; /* the value of A or of f */
    Grid A, b;
    Equations equations;
} TypedField;

/* Gives mode k to the system, and to the family if there is one. `bytes` counts what the fields hold. */
bool field_expand(Reader *reader, const TypedField *field, slong k, double *bytes);

#endif
