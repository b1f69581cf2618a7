/* Exact tests of definiteness for symmetric rational matrices. */
#ifndef CONELYAP_PROOF_DEFINITE_H
#define CONELYAP_PROOF_DEFINITE_H

#include <flint/fmpq_mat.h>
#include <flint/fmpq_mpoly.h>
#include <jansson.h>

#include "model/error.h"

typedef enum { MATRIX_INDEFINITE, MATRIX_SEMIDEFINITE, MATRIX_DEFINITE } Definiteness;

/* MATRIX_INDEFINITE stands for any matrix with a negative eigenvalue. */
Definiteness definiteness(const fmpq_mat_t matrix);

/* Whether a quadratic form is positive definite. */
bool quadratic_is_definite(const fmpq_mpoly_t form, const fmpq_mpoly_ctx_t ctx);

/* Initialises a Gram matrix from the rows of its lower triangle, and fails unless it is semidefinite. Nothing is left
 * to clear on failure. */
bool gram_init_from_json(fmpq_mat_t gram, const json_t *entries, slong order, Error *error);

#endif
