/* A linear system on a cone as sparse matrices:  x' = A x + B lambda,  0 <= lambda  perpendicular to  F x >= 0. */
#ifndef CONELYAP_MODEL_LINEAR_H
#define CONELYAP_MODEL_LINEAR_H

#include "model/sparse_json.h"

typedef struct {
    slong n;
    slong m; /* walls; 0 for the free cone */
    slong mode_count;
    SparseMatrix *A; /* one for each mode */
    SparseMatrix F;  /* m by n */
    SparseMatrix B;  /* n by m */
    bool orthant;    /* F and B are the identity */
    int references;
} Linear;

/* Takes over the `mode_count` square matrices at A, and F, which is NULL for the orthant. B is the transpose of F. */
Linear *linear_create(SparseMatrix *A, slong mode_count, SparseMatrix *F);

/* Gives up one reference. */
void linear_release(Linear *linear);

/* Refuses matrices past LIMIT_LARGE_STATES or LIMIT_LARGE_ENTRIES. */
bool linear_fits(const Linear *linear, Error *error);

/* Whether the two have the same modes, in any order, and the same walls. */
bool linear_equal(const Linear *a, const Linear *b);

/* {"A": MATRIX or "modes": [{"A": MATRIX}], "cone": "orthant", "free" or {"F": MATRIX}}, for normal reflection. */
json_t *linear_to_json(const Linear *linear);
Linear *linear_from_json(const json_t *json, Error *error);

/* Whether the JSON of a system is meant as that. */
bool json_is_linear(const json_t *json);

#endif
