/* An identity on a stage:
 *
 *   form = margin + sum over "squares" of (product of its guards) b' G b + sum of multiplier_e equality_e + residual
 *
 * Each b is a list of polynomials, and each Gram matrix G, given by the rows of its lower triangle, is semidefinite.
 * So wherever the guards and the equalities hold, form >= margin + residual. */
#ifndef CONELYAP_PROOF_SHAPED_IDENTITY_H
#define CONELYAP_PROOF_SHAPED_IDENTITY_H

#include "proof/shaped/margin.h"

/* Reads the margin, which is initialised and empty, and turns `form` into the residual. */
bool identity_residual(fmpq_mpoly_t form, Margin *margin, const json_t *identity, Error *error);

/* The same, and then checks that form >= margin / 2 on the stage, within the box unless that is NULL. */
bool identity_check(fmpq_mpoly_t form, Margin *margin, const json_t *identity, const Box *box, Error *error);

#endif
