/* Polynomials on a box of parameters: exact bounds on their values, and Krawczyk's test for a common zero. */
#ifndef CONELYAP_PROOF_RAY_BOX_H
#define CONELYAP_PROOF_RAY_BOX_H

#include <flint/fmpq_mat.h>
#include <flint/fmpq_mpoly.h>
#include <stdbool.h>

/* The points y with |y_j - centre_j| <= radius_j. All arithmetic on its polynomials is charged to the box. Past a
 * limit it is skipped and the results mean nothing, so ask ray_box_is_overdrawn before believing them. */
typedef struct {
    slong k;
    fmpq_mpoly_ctx_t ctx;
    fmpq *centre;
    fmpq *radius; /* nonnegative */
    double work;  /* in products of machine words, roughly */
} RayBox;

typedef enum { SIGN_NEGATIVE = -1, SIGN_ZERO, SIGN_POSITIVE, SIGN_UNKNOWN } Sign;

void ray_box_init(RayBox *box, slong k);
void ray_box_clear(RayBox *box);

/* Returns whether the work may be done. */
bool ray_box_charge(RayBox *box, double work);
bool ray_box_is_overdrawn(const RayBox *box);

/* The machine words that a number takes when all of these have a common denominator; infinite if they are many. */
double ray_box_words(const fmpq *numbers, slong count);

/* `product` *= `factor`, and `sum` += `scale` * `term`. */
void ray_box_multiply(fmpq_mpoly_t product, const fmpq_mpoly_t factor, RayBox *box);
void ray_box_add(fmpq_mpoly_t sum, const fmpq_t scale, const fmpq_mpoly_t term, RayBox *box);

/* For a box of one parameter. */
bool ray_box_divides(const fmpq_mpoly_t divisor, const fmpq_mpoly_t p, RayBox *box);

void ray_box_evaluate(fmpq_t value, const fmpq_mpoly_t p, const fmpq *point, RayBox *box);

/* The sign that p has on the whole box, if the bounds show one. */
Sign ray_box_sign(const fmpq_mpoly_t p, RayBox *box);

/* Whether the k equations are shown to have a common zero in the box. `inverse` may be any k by k matrix, but the
 * test passes only when it is near the inverse of their Jacobian. */
bool ray_box_holds_zero(const fmpq_mpoly_struct *equations, const fmpq_mat_t inverse, RayBox *box);

#endif
