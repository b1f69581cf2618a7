/* JSON that follows an order or a report, which gives its size. NULL has the size 0. */
#ifndef CONELYAP_SEARCH_PARCEL_H
#define CONELYAP_SEARCH_PARCEL_H

#include <jansson.h>
#include <petscsys.h>

/* Under this key an object may have an array of long strings. They travel as they are, which is far quicker. */
#define PARCEL_TEXTS "texts"

/* The caller frees the text. */
char *parcel_pack(size_t *size, const json_t *json);

/* Sends up to 1 GiB without waiting. The bytes must stay until the receiver is known to have them. */
PetscErrorCode parcel_post(MPI_Comm comm, int rank, int tag, const void *bytes, size_t size);

PetscErrorCode parcel_receive(json_t **json, MPI_Comm comm, int rank, int tag, size_t size);

#endif
