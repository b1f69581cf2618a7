/* The sizes past which the checker refuses a proof, before it spends memory on it. The search keeps within them. */
#ifndef CONELYAP_PROOF_BOUNDS_H
#define CONELYAP_PROOF_BOUNDS_H

#include "model/error.h"

#include <flint/fmpq_mpoly.h>

enum {
    PROOF_MAX_DEGREE = 200,            /* of a form, multiplier included */
    PROOF_MAX_MONOMIALS = 2000000,     /* of that degree in a condition's variables */
    PROOF_MAX_TREE_DEPTH = 1000,       /* bisections from the root to a leaf */
    PROOF_MAX_COEFFICIENTS = 50000000, /* held at once along one path of a tree */
};

/* Fails, as ERROR_INPUT, when forms of this shape are too large. `weights` may be NULL. */
bool bounds_allow_form(slong variables, const slong *weights, slong degree, Error *error);

/* The same for the work of multiplying two polynomials. */
bool bounds_allow_product(const fmpq_mpoly_t a, const fmpq_mpoly_t b, const fmpq_mpoly_ctx_t ctx, Error *error);

#endif
