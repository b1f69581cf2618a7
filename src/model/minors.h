/* The classes of square matrices for which a complementarity problem is well posed. */
#ifndef CONELYAP_MODEL_MINORS_H
#define CONELYAP_MODEL_MINORS_H

#include <flint/fmpq_mat.h>

#include "model/error.h"

/* Whether it is proved to be a P-matrix: all its principal minors are positive. The error calls it `name`. */
bool minors_prove_positive(const fmpq_mat_t matrix, const char *name, Error *error);

/* The rank of M + M' when that is proved semidefinite. Otherwise -1, and the error names a negative minor of it. */
slong minors_symmetric_rank(const fmpq_mat_t matrix, Error *error);

/* Whether it has a positive diagonal that dominates each row strictly, once its columns are suitably scaled.
 * Such an H-matrix is a P-matrix. */
bool matrix_is_h_matrix(const fmpq_mat_t matrix);

#endif
