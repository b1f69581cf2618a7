/* Which equilibrium a system file means. */
#ifndef CONELYAP_INPUT_EQUILIBRIUM_H
#define CONELYAP_INPUT_EQUILIBRIUM_H

#include "model/system.h"

/* The last step in building a system. `given` has n numbers, which are exact or near enough to tell which equilibrium
 * is meant. Without it, that is the origin if it is one, or if f is constant and the set a cone; and else the only one
 * that a search finds. */
bool equilibrium_settle(System *system, const fmpq *given, Error *error);

#endif
