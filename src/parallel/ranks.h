/* Talk between ranks. MPI's blocking calls spin, so whatever may wait long sleeps here instead. */
#ifndef CONELYAP_PARALLEL_RANKS_H
#define CONELYAP_PARALLEL_RANKS_H

#include <petscsys.h>

#include "model/system.h"

bool ranks_is_first(MPI_Comm comm);

/* Gives every rank the error of the lowest rank that has one. Collective. */
PetscErrorCode ranks_agree(MPI_Comm comm, Error *error);

/* Returns once every rank has called it. It goes before a blocking call that some ranks may reach much later. */
PetscErrorCode ranks_meet(MPI_Comm comm);

/* Gives all the others a copy of the first rank's value. Collective. */
PetscErrorCode ranks_share_json(MPI_Comm comm, json_t **json);

/* Takes the first rank's system, or its error, to all the others, where *system starts as NULL. Collective. */
PetscErrorCode ranks_share_system(MPI_Comm comm, System **system, Error *error);

/* Whether a message from the source, which may be MPI_ANY_SOURCE, is ready to be received. */
PetscErrorCode ranks_peek(MPI_Comm comm, int source, int tag, bool *ready, int *sender);

/* Bytes of any length. The receiver must know it. */
PetscErrorCode ranks_send(MPI_Comm comm, int rank, int tag, const void *bytes, size_t size);
PetscErrorCode ranks_receive(MPI_Comm comm, int rank, int tag, void *bytes, size_t size);

#endif
