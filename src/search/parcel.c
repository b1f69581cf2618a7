#include "search/parcel.h"

#include "parallel/ranks.h"

/* The JSON comes first, and each of its texts follows a zero byte. */
char *parcel_pack(size_t *size, const json_t *json)
{
    const json_t *texts = json_object_get(json, PARCEL_TEXTS);
    json_t *head = texts ? json_copy((json_t *)json) : json_incref((json_t *)json);
    json_object_del(head, PARCEL_TEXTS);
    char *bytes = head ? json_dumps(head, JSON_COMPACT) : NULL;
    json_decref(head);
    *size = bytes ? strlen(bytes) : 0;
    for (size_t i = 0; bytes && i < json_array_size(texts); i++) {
        const json_t *text = json_array_get(texts, i);
        const size_t start = *size + 1;
        *size = start + json_string_length(text);
        char *longer = realloc(bytes, *size + 1);
        if (!longer)
            abort();
        bytes = longer;
        memcpy(bytes + start, json_string_value(text), *size + 1 - start);
    }
    return bytes;
}

static json_t *unpack(const char *bytes, size_t size)
{
    const size_t head = strnlen(bytes, size);
    json_t *json = json_loadb(bytes, head, 0, NULL);
    if (head < size)
        json_object_set_new(json, PARCEL_TEXTS, json_array());
    for (size_t start = head + 1, length; start < size; start += length + 1) {
        length = strnlen(bytes + start, size - start);
        json_array_append_new(json_object_get(json, PARCEL_TEXTS), json_stringn_nocheck(bytes + start, length));
    }
    return json;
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
    *json = size ? unpack(text, size) : NULL;
    PetscCall(PetscFree(text));
    PetscFunctionReturn(0);
}
