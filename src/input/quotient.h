/* Arithmetic on p / |x|^(2r) that refuses a result past a limit before it computes it. */
#ifndef CONELYAP_INPUT_QUOTIENT_H
#define CONELYAP_INPUT_QUOTIENT_H

#include "model/polynomial.h"

typedef struct {
    fmpq_mpoly_t p;
    slong r;
} Quotient;

typedef struct {
    const fmpq_mpoly_ctx_struct *ctx;
    bool divides_by_norm; /* when false, only constants divide */
    double work;          /* words handled so far */
    Error *error;
} Arithmetic;

void quotient_init(Quotient *a, const Arithmetic *arithmetic);
void quotient_clear(Quotient *a, const Arithmetic *arithmetic);

/* Each leaves its result in a, and may change b. */
bool quotient_add(Quotient *a, Quotient *b, Arithmetic *arithmetic);
bool quotient_multiply(Quotient *a, Quotient *b, Arithmetic *arithmetic);
bool quotient_divide(Quotient *a, Quotient *b, Arithmetic *arithmetic);
bool quotient_raise(Quotient *a, slong exponent, Arithmetic *arithmetic);

#endif
