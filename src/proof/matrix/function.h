/* The function of a matrix proof: V = x'P x, or V = p'x. */
#ifndef CONELYAP_PROOF_MATRIX_FUNCTION_H
#define CONELYAP_PROOF_MATRIX_FUNCTION_H

#include "model/system.h"

/* Up to this many states a quadratic V is written by its "numerator", like any other, and past it as the matrix "P".
 * A linear one is the row "p" only for a large system. */
enum { NUMERATOR_STATES = 100 };

typedef struct {
    slong degree;              /* 2 or 1 */
    SparseMatrix coefficients; /* the symmetric P, or p as one row */
} MatrixFunction;

/* Whether a "lyapunov" or a "witness" holds its function as a matrix. */
bool json_is_matrix_function(const json_t *json);

/* Reads either form. The function starts as {0}, and is to be cleared even after a failure. */
bool matrix_function_from_json(MatrixFunction *function, const json_t *json, const System *system, Error *error);
json_t *matrix_function_to_json(const MatrixFunction *function, const System *system);
void matrix_function_clear(MatrixFunction *function);

void matrix_function_evaluate(fmpq_t value, const MatrixFunction *function, const fmpq *point);
double matrix_function_evaluate_d(const MatrixFunction *function, const double *point);

/* V as a polynomial, for a system that is not large. */
void matrix_function_get_polynomial(fmpq_mpoly_t h, const MatrixFunction *function, const fmpq_mpoly_ctx_t ctx);

#endif
