/* Exact sparse matrices as JSON, one string for each row:
 *
 *   {"columns": 4, "denominator": "20", "rows": ["-160 3:1", "1:5 7 9", ""]}
 *
 * A word is an integer, or COLUMN:INTEGER with columns counting from 0. Without a column it stands in the one after
 * that of the word before, and the first in column 0. Here the rows are (-8, 0, 0, 1/20), (0, 1/4, 7/20, 9/20) and 0.
 */
#ifndef CONELYAP_MODEL_SPARSE_JSON_H
#define CONELYAP_MODEL_SPARSE_JSON_H

#include <jansson.h>

#include "model/sparse_matrix.h"

enum {
    LIMIT_LARGE_STATES = 300000,   /* of a linear system; also its walls */
    LIMIT_LARGE_ENTRIES = 4000000, /* that are not zero, in one of its matrices: 2,000 dense states */
    LIMIT_JSON_ORDER = 1 << 25,    /* rows, or columns, of any sparse matrix in a result */
};

json_t *sparse_matrix_to_json(const SparseMatrix *matrix);

/* Initialises `matrix`, even on failure. A negative count of rows or columns allows any. A malformed matrix is
 * ERROR_REJECTED, and one past a limit ERROR_INPUT. */
bool sparse_matrix_from_json(SparseMatrix *matrix, const json_t *json, slong rows, slong columns, Error *error);

/* Whether the JSON is meant as such a matrix. */
bool json_is_sparse_matrix(const json_t *json);

#endif
