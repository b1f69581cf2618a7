/* Equilibria in exact arithmetic: the multipliers at a given point, and all of those in one piece of an affine system.
 */
#ifndef CONELYAP_INPUT_EQUILIBRIUM_EXACT_H
#define CONELYAP_INPUT_EQUILIBRIUM_EXACT_H

#include "model/system.h"

/* The point with multipliers that hold it still in every mode, or NULL. If it can, it gives all modes the same ones.
 * Every row pushes that can. */
Equilibrium *equilibrium_at(const System *system, const fmpq *x);

/* For one affine mode: whether there is an equilibrium at which w is 0 in the active rows, and lambda in the others.
 * Sets x to one, and says whether there are more. */
bool equilibrium_in_piece(fmpq *x, bool *continuum, const System *system, const bool *active);

#endif
