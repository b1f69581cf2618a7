/* A matrix in a system file: a list of rows, MATLAB text, or the name of a file. */
#ifndef CONELYAP_INPUT_MATRIX_H
#define CONELYAP_INPUT_MATRIX_H

#include "input/grid.h"

bool grid_read(Grid *grid, const json_t *value);

/* Replaces `matrix`, which is initialised. The shape states its columns. */
bool matrix_read(fmpq_mat_t matrix, Reader *reader, const json_t *value, MatrixShape shape);

/* Initialises `matrix` only when it succeeds. */
bool matrix_read_sparse(SparseMatrix *matrix, Reader *reader, const json_t *value, MatrixShape shape);

#endif
