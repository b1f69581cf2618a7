/* How far the level sets of a function for the core stay within its guards. */
#ifndef CONELYAP_PROOF_CORE_LEVEL_H
#define CONELYAP_PROOF_CORE_LEVEL_H

#include "conditions/core.h"

/* Finds a positive bound with V >= bound at each point of the cone where a guard fails; `bounded` is false if there is
 * no such point. V is that of a stable certificate. Stored levels rely on the bound never getting smaller. */
bool core_level_bound(fmpq *bound, bool *bounded, const json_t *certificate, const Core *core, Error *error);

#endif
