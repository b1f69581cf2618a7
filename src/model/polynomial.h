/* Polynomials: their parts, their text and their JSON. */
#ifndef CONELYAP_MODEL_POLYNOMIAL_H
#define CONELYAP_MODEL_POLYNOMIAL_H

#include <flint/fmpq_mat.h>
#include <flint/fmpq_mpoly.h>
#include <jansson.h>

#include "model/error.h"

/* `count` zero polynomials. */
fmpq_mpoly_struct *polynomials_create(slong count, const fmpq_mpoly_ctx_t ctx);
void polynomials_destroy(fmpq_mpoly_struct *polynomials, slong count, const fmpq_mpoly_ctx_t ctx);

/* The sum of coefficients[j] times variable j. Refuses a common denominator past the limit. */
bool polynomial_set_linear(fmpq_mpoly_t p, const fmpq *coefficients, const fmpq_mpoly_ctx_t ctx, Error *error);

/* The same with the constant coefficients[n] added. */
bool polynomial_set_affine(fmpq_mpoly_t p, const fmpq *coefficients, const fmpq_mpoly_ctx_t ctx, Error *error);

/* The coefficients of the n variables in p, and then its constant term. */
void polynomial_get_affine(fmpq *coefficients, const fmpq_mpoly_t p, const fmpq_mpoly_ctx_t ctx);

/* The sum of the squares of the variables. */
void polynomial_set_squared_norm(fmpq_mpoly_t p, const fmpq_mpoly_ctx_t ctx);

/* The machine words that one term of p takes, at most. */
slong polynomial_term_words(const fmpq_mpoly_t p, const fmpq_mpoly_ctx_t ctx);

/* Refuses a polynomial with these counts when it is past a limit. */
bool polynomial_size_fits(double terms, slong term_words, Error *error);

/* Refuses p when its coefficients, over their common denominator, are past the limit on digits. */
bool polynomial_digits_fit(const fmpq_mpoly_t p, Error *error);

/* The terms of p of the given total degree. */
void polynomial_part(fmpq_mpoly_t part, const fmpq_mpoly_t p, slong degree, const fmpq_mpoly_ctx_t ctx);

/* The least total degree of a term, or -1 for zero. */
slong polynomial_low_degree(const fmpq_mpoly_t p, const fmpq_mpoly_ctx_t ctx);

void polynomial_evaluate(fmpq_t value, const fmpq_mpoly_t p, const fmpq *point, const fmpq_mpoly_ctx_t ctx);

/* p with values[j], a polynomial of `result_ctx`, in place of variable j. Refuses a result that may pass a limit. */
bool polynomial_compose(fmpq_mpoly_t result, const fmpq_mpoly_t p, const fmpq_mpoly_struct *values,
                        const fmpq_mpoly_ctx_t ctx, const fmpq_mpoly_ctx_t result_ctx, Error *error);

/* New polynomials, one for each row [a | b] of the matrix: a y + b, with y the first variables. */
fmpq_mpoly_struct *polynomials_from_rows(const fmpq_mat_t rows, const fmpq_mpoly_ctx_t ctx);

/* sum += the row of the matrix times the vector */
void polynomial_add_product(fmpq_mpoly_t sum, const fmpq_mat_t matrix, slong row, const fmpq_mpoly_struct *vector,
                            const fmpq_mpoly_ctx_t ctx);

/* n choose k, or 0 for k outside [0, n]. A double, since it serves to refuse what is too large. */
double binomial(slong n, slong k);

/* [{"exponents": [2, 0], "coefficient": "3/2"}, ...] */
json_t *polynomial_to_json(const fmpq_mpoly_t p, const fmpq_mpoly_ctx_t ctx);
bool polynomial_from_json(fmpq_mpoly_t p, const json_t *json, const fmpq_mpoly_ctx_t ctx, Error *error);

/* "3/2*x1^2 - x1*x2", which the expression reader takes back. The caller frees it. */
char *polynomial_to_text(const fmpq_mpoly_t p, char *const *variables, const fmpq_mpoly_ctx_t ctx);

/* Reads such a sum of terms from the start of `text`, and moves `text` past it and any spaces. */
bool polynomial_scan(fmpq_mpoly_t p, const char **text, char *const *variables, const fmpq_mpoly_ctx_t ctx,
                     Error *error);

/* Of the name that starts the text: ASCII letters, digits and _, but no digit first. */
size_t variable_name_length(const char *text);

#endif
