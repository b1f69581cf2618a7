/* min, max, abs and sat as sums of terms lambda = max(0, e). Each term is the contact 0 <= lambda, lambda - e >= 0. */
#ifndef CONELYAP_INPUT_KINKS_H
#define CONELYAP_INPUT_KINKS_H

#include "input/quotient.h"

/* The arguments e. Each is affine in the states and in the terms before it, so that their block of D is triangular
 * with a unit diagonal: a P-matrix. No two are multiples of each other. */
typedef struct {
    Arithmetic *arithmetic;
    slong count;
    Quotient *arguments;
} Kinks;

void kinks_clear(Kinks *kinks);

/* Each leaves its result in a, and may change b. */
bool kinks_max(Quotient *a, Quotient *b, Kinks *kinks);
bool kinks_min(Quotient *a, Quotient *b, Kinks *kinks);
bool kinks_abs(Quotient *a, Kinks *kinks);
bool kinks_sat(Quotient *a, Kinks *kinks);

/* The number of the term that stands at `position` in a's kinks, where they are in rising order, and its factor. */
slong kinks_term(fmpq_t factor, const Quotient *a, slong position, const Arithmetic *arithmetic);

#endif
