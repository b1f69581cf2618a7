/* On a cone with walls: a ray that the cycle brings back to itself, longer, and that touches no wall on the way. */
#ifndef CONELYAP_PROOF_SCHEDULE_ORBIT_H
#define CONELYAP_PROOF_SCHEDULE_ORBIT_H

#include "proof/schedule/cycle.h"

/* Checks that there is one near the point. */
bool orbit_check(const json_t *point, const Cycle *cycle, const System *system, Error *error);

#endif
