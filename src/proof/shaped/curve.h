/* A curve x - x* = s d_1 + s^2 d_2 + ..., along which an instability function is negative for all small s > 0. */
#ifndef CONELYAP_PROOF_SHAPED_CURVE_H
#define CONELYAP_PROOF_SHAPED_CURVE_H

#include "model/shape.h"

enum { CURVE_MAX_DEGREE = 16 };

/* `curve` lists the vectors d. Checks that it starts within the state space, and that the function, which does not use
 * lambda, starts negative on it. */
bool curve_check(const json_t *curve, const Shape *function, Error *error);

#endif
