#include "search/parcel.h"

#include "parallel/ranks.h"

char *parcel_pack(size_t *size, const json_t *json)
{
    char *text = json ? json_dumps(json, JSON_COMPACT) : NULL;
    *size = text ? strlen(text) : 0;
    return text;
}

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
