/* Proofs by a polynomial of any shape, for the general model. docs/proofs/shaped.md has the argument and the keys. */
#ifndef CONELYAP_PROOF_SHAPED_SHAPED_H
#define CONELYAP_PROOF_SHAPED_SHAPED_H

#include "conditions/stage.h"

/* For `stable` and `unstable`. */
bool shaped_check(const json_t *certificate, const System *system, Error *error);

/* Checks a "proof" that V is positive definite and never grows, on the whole state space. */
bool shaped_check_weak(const json_t *proof, const Shape *function, Error *error);

/* The level up to which a proof for `level` has to hold. It is higher, so that no solution can slip out where V =
 * level. */
void shaped_reach(fmpq_t reach, const fmpq_t level);

#endif
