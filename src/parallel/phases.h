/* Where this process spends its time. Each phase is also an event of PETSc's -log_view. */
#ifndef CONELYAP_PARALLEL_PHASES_H
#define CONELYAP_PARALLEL_PHASES_H

#include <petscsys.h>

typedef enum {
    PHASE_ASSEMBLY,      /* conditions, constraint matrices and Schur complements */
    PHASE_FACTORISATION, /* block elimination, MUMPS, and solves with the factors */
    PHASE_STEPS,         /* the rest of the interior-point method */
    PHASE_TREES,
    PHASE_RAYS,
    PHASE_ROUNDING,
    PHASE_CHECKING,
    PHASE_WAITING,
    PHASE_COUNT,
} Phase;

const char *phase_name(Phase phase);

/* -log_view matches events across ranks by their order of registration. So this registers ours, and those of every
 * package that a node may use, even on a rank that runs none. The first phase calls it. */
PetscErrorCode phases_register(void);

/* Phases do not nest. None of these calls is collective. */
PetscErrorCode phase_begin(Phase phase);
PetscErrorCode phase_end(Phase phase);

/* Counts time that the conic solver measured and logged itself. */
void phase_add(Phase phase, double seconds);

/* Since the process started. */
double phase_seconds(Phase phase);

#endif
