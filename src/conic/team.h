/* Ranks that work on something together. A team of one never calls MPI. */
#ifndef CONELYAP_CONIC_TEAM_H
#define CONELYAP_CONIC_TEAM_H

#include "conic/data.h"

typedef struct {
    MPI_Comm comm;
    PetscMPIInt rank, ranks;
    PetscMPIInt owner; /* of the thing that they work on */
} Team;

Team team_alone(void);
Team team_of(const ConicProblem *problem, PetscMPIInt owner);

/* In place, to and from the root. Collective. */
PetscErrorCode team_sum(const Team *team, PetscMPIInt root, size_t count, double *values);
PetscErrorCode team_spread(const Team *team, PetscMPIInt root, int count, double *values);

/* Gives the other ranks a new copy of the owner's array. Takes the address of its pointer. Collective. */
PetscErrorCode team_copy(const Team *team, void *array, PetscInt count, size_t item_size);

#endif
