/* The point that a system is studied about. Whoever found it, it is checked here. */
#ifndef CONELYAP_MODEL_EQUILIBRIUM_H
#define CONELYAP_MODEL_EQUILIBRIUM_H

#include "model/system.h"

/* States the kind if it is SYSTEM_CONIC or SYSTEM_DRIFT, for which the origin needs no multipliers. */
bool equilibrium_set_apex(System *system);

/* Checks x, lambda and the radius of `rest`, fills in the rest, and takes it over, also on failure. It then states the
 * kind, and makes each denominator positive there. The error is ERROR_REJECTED for a point that is no equilibrium. */
bool equilibrium_set(System *system, Equilibrium *rest, Error *error);

/* After a change of the fields: whether the system's point is still an equilibrium. Its multipliers and the
 * kind may change. */
bool equilibrium_recheck(System *system, Error *error);

#endif
