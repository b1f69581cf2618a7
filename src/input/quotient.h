/* The values of expressions, with arithmetic that refuses a result past a limit before it computes it. */
#ifndef CONELYAP_INPUT_QUOTIENT_H
#define CONELYAP_INPUT_QUOTIENT_H

#include "model/polynomial.h"

/* p / q + kinks. No factor of q is ever cancelled. */
typedef struct {
    fmpq_mpoly_t p;
    fmpq_mpoly_t q;     /* monic and not constant; zero stands for 1, as that needs no memory */
    fmpq_mpoly_t kinks; /* linear in kink_ctx, whose variable k is the k-th term max(0, e) of input/kinks.h */
} Quotient;

typedef struct {
    const fmpq_mpoly_ctx_struct *ctx;
    slong symbols; /* how many of its last variables are parameters */
    fmpq_mpoly_ctx_t kink_ctx;
    bool divides_by_norm;  /* only constants and powers of |x|^2 divide */
    fmpq_mpoly_t divisors; /* the monic lcm of all that has divided; in 1/(1/x) this alone keeps the x */
    const char *varied;    /* a parameter that a map varies, once the expression has used one; for messages */
    double work;           /* words handled so far */
    Error *error;
} Arithmetic;

void arithmetic_init(Arithmetic *arithmetic, const fmpq_mpoly_ctx_t ctx, Error *error);
void arithmetic_clear(Arithmetic *arithmetic);

/* Counts work, and refuses it past the limit. */
bool arithmetic_spend(Arithmetic *arithmetic, double words);

/* Makes `multiple` the monic lcm of itself and `factor`. Zero stands for 1 in both. */
bool arithmetic_include(Arithmetic *arithmetic, fmpq_mpoly_t multiple, const fmpq_mpoly_t factor);

void quotient_init(Quotient *a, const Arithmetic *arithmetic);
void quotient_clear(Quotient *a, const Arithmetic *arithmetic);
void quotient_set(Quotient *a, const Quotient *b, const Arithmetic *arithmetic);
void quotient_negate(Quotient *a, const Arithmetic *arithmetic);
void quotient_scale(Quotient *a, const fmpq_t factor, const Arithmetic *arithmetic);

bool quotient_is_constant(const Quotient *a, const Arithmetic *arithmetic);

/* Whether it is an affine function plus kinks. */
bool quotient_is_piecewise_affine(const Quotient *a, const Arithmetic *arithmetic);

/* Writes a over q, which is a multiple of its denominator. */
bool quotient_extend(Quotient *a, const fmpq_mpoly_t q, Arithmetic *arithmetic);

/* Each leaves its result in a, and may change b. */
bool quotient_add(Quotient *a, Quotient *b, Arithmetic *arithmetic);
bool quotient_subtract(Quotient *a, Quotient *b, Arithmetic *arithmetic);
bool quotient_multiply(Quotient *a, Quotient *b, Arithmetic *arithmetic);
bool quotient_divide(Quotient *a, Quotient *b, Arithmetic *arithmetic);
bool quotient_raise(Quotient *a, slong exponent, Arithmetic *arithmetic);

#endif
