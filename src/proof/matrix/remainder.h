/* The test that a quadratic form is positive: what is left of it after some squares is diagonally dominant. */
#ifndef CONELYAP_PROOF_MATRIX_REMAINDER_H
#define CONELYAP_PROOF_MATRIX_REMAINDER_H

#include <jansson.h>

#include "model/linear.h"
#include "proof/matrix/products.h"

/* The rows whose number leaves the remainder `index` on division by `count`. A claim holds when all shares do. */
typedef struct {
    int index, count;
} Share;

/* What is known of the variables z = (x, lambda), or of x alone. */
typedef struct {
    slong order;
    slong states;      /* the form must be at least a positive multiple of the sum of their squares */
    bool *nonnegative; /* per variable */
    slong *partner;    /* per variable: for a multiplier, a state whose product with it is 0; otherwise -1 */
} Signs;

/* Nothing is known. */
void signs_init_free(Signs *signs, slong order);

/* A wall that is a positive multiple of one state gives its sign, and is the partner of the wall's multiplier. */
void signs_init_cone(Signs *signs, const Linear *linear, bool multipliers);

void signs_clear(Signs *signs);

/* Whether the symmetric `form`, of up to three products, is positive by the "squares" and "units" of the identity. */
bool remainder_dominates(ProductSum form, const json_t *identity, const Signs *signs, Share share, Error *error);

/* Reads the matrix under the key, which is zero if the key is missing. Initialises it even on failure. */
bool identity_read(SparseMatrix *matrix, const json_t *identity, const char *key, slong rows, slong columns,
                   Error *error);

#endif
