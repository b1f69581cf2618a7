/* The identity that shows a symmetric matrix to be positive definite, from its Cholesky factor. */
#ifndef CONELYAP_METHODS_MATRIX_CHOLESKY_H
#define CONELYAP_METHODS_MATRIX_CHOLESKY_H

#include <jansson.h>

#include "conic/csr.h"

/* Sets the identity's "squares" and "units" for a form of `order` variables, whose first ones the matrix is about. It
 * is NULL if the matrix is not plainly definite, or its factor too large. Not collective. */
PetscErrorCode cholesky_identity(json_t **identity, const Csr *matrix, PetscInt order);

/* About the least eigenvalue of the matrix from below, within a factor of 64; 0 if it is not plainly definite. */
PetscErrorCode cholesky_floor(double *floor, const Csr *matrix);

#endif
