/* A matrix in a system file: a list of rows, MATLAB text, or the name of a file. */
#ifndef CONELYAP_INPUT_MATRIX_H
#define CONELYAP_INPUT_MATRIX_H

#include <flint/fmpq_mat.h>

#include "input/document.h"
#include "model/matrix.h"

typedef struct {
    const char *name;
    slong most_rows;
    const char *rows_are; /* "states" */
    slong columns;        /* 0 for a square matrix */
    const char *owner;    /* "the cone", which has that many */
    const char *columns_are;
} MatrixShape;

/* Replaces `matrix`, which is initialised. */
bool matrix_read(fmpq_mat_t matrix, const Document *document, const json_t *value, MatrixShape shape, Error *error);

#endif
