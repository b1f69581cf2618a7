/* The region of attraction of a field of mixed degree: the "region" of a proof. */
#ifndef CONELYAP_PROOF_LEVEL_H
#define CONELYAP_PROOF_LEVEL_H

#include "proof/evidence.h"

/* Checks that V decreases along the whole field on {V <= level}, or everywhere when `level` is NULL.
 * The evidence has been accepted for the function. */
bool level_check(const json_t *region, const fmpq *level, const Evidence *evidence, const Function *function,
                 Error *error);

#endif
