/* Decides which fronts there are, and which unknowns are left for MUMPS. */
#ifndef CONELYAP_CONIC_PARTITION_H
#define CONELYAP_CONIC_PARTITION_H

#include "conic/gather.h"

typedef struct {
    PetscInt front_count;
    Front *fronts; /* this rank's own, then those that all ranks share, in the same order on each */

    /* The place of each unknown in this rank's view of the reduced system, or ELIMINATED. The private unknowns come
     * first. */
    PetscInt *places;
    PetscInt private_count, shared_count;
} Partition;

/* Collective. */
PetscErrorCode partition_init(Partition *partition, const ConicProblem *problem);
PetscErrorCode partition_clear(Partition *partition);

#endif
