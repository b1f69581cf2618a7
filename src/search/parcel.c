#include "search/parcel.h"

#include "parallel/ranks.h"

char *parcel_pack(size_t *size, const json_t *json)
{
    char *text = json ? json_dumps(json, JSON_COMPACT) : NULL;
    *size = text ? strlen(text) : 0;
    return text;
}

// NOLINTBEGIN(clang-analyzer-optin.mpi.MPI-Checker): it does not know that a request may be freed
PetscErrorCode parcel_post(MPI_Comm comm, int rank, int tag, const void *bytes, size_t size)
{
    MPI_Request request;

    PetscFunctionBeginUser;
    PetscCallMPI(MPI_Isend(bytes, (int)size, MPI_BYTE, rank, tag, comm, &request));
    PetscCallMPI(MPI_Request_free(&request));
    PetscFunctionReturn(0);
}
// NOLINTEND(clang-analyzer-optin.mpi.MPI-Checker)

PetscErrorCode parcel_receive(json_t **json, MPI_Comm comm, int rank, int tag, size_t size)
{
    char *text;

    PetscFunctionBeginUser;
    PetscCall(PetscMalloc1(size, &text));
    PetscCall(ranks_receive(comm, rank, tag, text, size));
    *json = size ? json_loadb(text, size, 0, NULL) : NULL;
    PetscCall(PetscFree(text));
    PetscFunctionReturn(0);
}
