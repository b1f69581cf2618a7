/* From a guess in floating point to an equilibrium that is exact, or enclosed. */
#ifndef CONELYAP_INPUT_EQUILIBRIUM_EXACT_H
#define CONELYAP_INPUT_EQUILIBRIUM_EXACT_H

#include "input/equilibrium_search.h"

/* The guess is for `blend`, which has one mode and rests wherever all those of the system do. Returns an equilibrium
 * of the system, or NULL. With `proved` false, it is an irrational one that could not be enclosed. */
Equilibrium *equilibrium_refine(bool *proved, const System *system, const System *blend, const Guess *guess);

#endif
