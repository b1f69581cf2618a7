/* The core of a system: one on a cone, in z = x - x* and with the same modes, that has the same paths near x*.
 * docs/proofs/core.md has the argument. Stored proofs rely on each choice that is made here. */
#ifndef CONELYAP_CONDITIONS_CORE_H
#define CONELYAP_CONDITIONS_CORE_H

#include "model/system.h"

typedef struct {
    System *cone;       /* SYSTEM_CONIC, with all n states */
    bool proves_stable; /* false when its solutions are only some of the system's, so only witnesses carry over */
    bool retimed;       /* it runs through the same paths at another speed */
    fmpq_mat_t guards;  /* the two agree where each row, times z, is below 1 */
} Core;

/* NULL unless the system is SYSTEM_DRIFT or SYSTEM_GENERAL. NULL also for an irrational equilibrium, for a contact
 * that switches there, and past a limit on size. */
Core *core_create(const System *system);
void core_destroy(Core *core);

#endif
