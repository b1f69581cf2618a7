/* Polynomials on a box: exact bounds on their values, and Krawczyk's test for a common zero. Nothing here limits the
 * size of the numbers, so a caller with untrusted input measures it first. */
#ifndef CONELYAP_MODEL_BOX_H
#define CONELYAP_MODEL_BOX_H

#include <flint/fmpq.h>
#include <flint/fmpq_mat.h>
#include <flint/fmpq_mpoly.h>
#include <stdbool.h>

/* The points y with |y_j - centre_j| <= radius_j. */
typedef struct {
    slong k;
    fmpq_mpoly_ctx_t ctx; /* k variables, ORD_DEGLEX */
    fmpq *centre;
    fmpq *radius; /* nonnegative */
} Box;

typedef enum { SIGN_NEGATIVE = -1, SIGN_ZERO, SIGN_POSITIVE, SIGN_UNKNOWN } Sign;

void box_init(Box *box, slong k);
void box_clear(Box *box);

void box_evaluate(fmpq_t value, const fmpq_mpoly_t p, const fmpq *point, const Box *box);

/* The sign that p has on the whole box, if the bounds show one. */
Sign box_sign(const fmpq_mpoly_t p, const Box *box);

/* Whether the k equations are shown to have a common zero in the box; it is then their only one there. `inverse` may
 * be any k by k matrix, but the test passes only when it is near the inverse of their Jacobian. */
bool box_holds_zero(const fmpq_mpoly_struct *equations, const fmpq_mat_t inverse, const Box *box);

/* The machine words that a number takes when all of these have a common denominator; infinite if they are many. */
double numbers_words(const fmpq *numbers, slong count);

#endif
