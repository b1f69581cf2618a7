/* Exact dense matrices. */
#ifndef CONELYAP_MODEL_MATRIX_H
#define CONELYAP_MODEL_MATRIX_H

#include <flint/fmpq.h>
#include <flint/fmpq_mat.h>
#include <jansson.h>

json_t *matrix_to_json(const fmpq_mat_t matrix);

/* Replaces `matrix`, which is initialised, by zeros. */
void matrix_resize(fmpq_mat_t matrix, slong rows, slong columns);

#endif
