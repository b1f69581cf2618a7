/* Between a System and its sparse matrices. */
#ifndef CONELYAP_MODEL_LARGE_H
#define CONELYAP_MODEL_LARGE_H

#include "model/system.h"

/* A system of the kind SYSTEM_LARGE, with the states x1, x2, ..., which takes over the reference. Its reflection must
 * be normal. */
System *system_create_large(Linear *linear);

/* Whether the system is large, or conic with every mode linear. */
bool system_is_linear(const System *system);

/* The matrices of such a system, for linear_release. Any other system is ERROR_REJECTED. */
Linear *system_get_linear(const System *system, Error *error);

/* For the paths that need polynomials: refuses a large system, saying that `task` takes up to LIMIT_STATES states. */
bool system_refuse_large(const System *system, const char *task, Error *error);

/* Between a form of degree 2 and its symmetric matrix, or one of degree 1 and its row. */
void form_set_matrix(fmpq_mpoly_t h, const SparseMatrix *matrix, slong degree, const fmpq_mpoly_ctx_t ctx);
bool form_init_matrix(SparseMatrix *matrix, const fmpq_mpoly_t h, slong degree, const fmpq_mpoly_ctx_t ctx,
                      Error *error);

#endif
