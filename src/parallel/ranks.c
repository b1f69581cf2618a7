#include "parallel/ranks.h"

#include "parallel/clock.h"

/* MPI counts in int. */
static const size_t LONGEST_MESSAGE = (size_t)1 << 30;

bool ranks_is_first(MPI_Comm comm)
{
    int rank = 0;
    MPI_Comm_rank(comm, &rank);
    return rank == 0;
}

static PetscErrorCode sleep_until_done(MPI_Request request)
{
    const double start = clock_seconds();

    PetscFunctionBeginUser;
    for (int done = 0; !done;) {
        PetscCallMPI(MPI_Request_get_status(request, &done, MPI_STATUS_IGNORE));
        if (!done)
            clock_doze(start);
    }
    PetscFunctionReturn(0);
}

PetscErrorCode ranks_agree(MPI_Comm comm, Error *error)
{
    int rank, size;
    MPI_Request request;

    PetscFunctionBeginUser;
    PetscCallMPI(MPI_Comm_rank(comm, &rank));
    PetscCallMPI(MPI_Comm_size(comm, &size));
    int speaker = error->kind ? rank : size;
    PetscCallMPI(MPI_Iallreduce(MPI_IN_PLACE, &speaker, 1, MPI_INT, MPI_MIN, comm, &request));
    PetscCall(sleep_until_done(request));
    PetscCallMPI(MPI_Wait(&request, MPI_STATUS_IGNORE));
    if (speaker < size)
        PetscCallMPI(MPI_Bcast(error, sizeof *error, MPI_BYTE, speaker, comm));
    PetscFunctionReturn(0);
}

PetscErrorCode ranks_meet(MPI_Comm comm)
{
    MPI_Request request;

    PetscFunctionBeginUser;
    PetscCallMPI(MPI_Ibarrier(comm, &request));
    PetscCall(sleep_until_done(request));
    PetscCallMPI(MPI_Wait(&request, MPI_STATUS_IGNORE));
    PetscFunctionReturn(0);
}

PetscErrorCode ranks_share_json(MPI_Comm comm, json_t **json)
{
    const bool first = ranks_is_first(comm);
    char *text = first ? json_dumps(*json, JSON_COMPACT) : NULL;
    int length = text ? (int)strlen(text) : 0;

    PetscFunctionBeginUser;
    PetscCall(ranks_meet(comm));
    PetscCallMPI(MPI_Bcast(&length, 1, MPI_INT, 0, comm));
    if (!first)
        text = malloc((size_t)length);
    PetscCallMPI(MPI_Bcast(text, length, MPI_CHAR, 0, comm));
    if (!first)
        *json = json_loadb(text, (size_t)length, 0, NULL);
    free(text);
    PetscFunctionReturn(0);
}

static PetscErrorCode broadcast_system(MPI_Comm comm, System **system, Error *error)
{
    json_t *json = *system ? system_to_json(*system) : NULL;

    PetscFunctionBeginUser;
    PetscCall(ranks_share_json(comm, &json));
    if (!*system)
        *system = system_from_json(json, error);
    json_decref(json);
    PetscFunctionReturn(0);
}

PetscErrorCode ranks_share_system(MPI_Comm comm, System **system, Error *error)
{
    int size;

    PetscFunctionBeginUser;
    PetscCallMPI(MPI_Comm_size(comm, &size));
    PetscCall(ranks_agree(comm, error));
    if (size > 1 && !error->kind) {
        PetscCall(broadcast_system(comm, system, error));
        PetscCall(ranks_agree(comm, error));
    }
    PetscFunctionReturn(0);
}

PetscErrorCode ranks_peek(MPI_Comm comm, int source, int tag, bool *ready, int *sender)
{
    int found = 0;
    MPI_Status status;

    PetscFunctionBeginUser;
    /* Open MPI looks first and makes progress afterwards, so only a second probe sees what has just come. */
    for (int attempt = 0; attempt < 2 && !found; attempt++)
        PetscCallMPI(MPI_Iprobe(source, tag, comm, &found, &status));
    *ready = found;
    if (found && sender)
        *sender = status.MPI_SOURCE;
    PetscFunctionReturn(0);
}

PetscErrorCode ranks_send(MPI_Comm comm, int rank, int tag, const void *bytes, size_t size)
{
    PetscFunctionBeginUser;
    for (size_t sent = 0; sent < size; sent += LONGEST_MESSAGE) {
        const int count = (int)PetscMin(size - sent, LONGEST_MESSAGE);
        PetscCallMPI(MPI_Send((const char *)bytes + sent, count, MPI_BYTE, rank, tag, comm));
    }
    PetscFunctionReturn(0);
}

PetscErrorCode ranks_receive(MPI_Comm comm, int rank, int tag, void *bytes, size_t size)
{
    PetscFunctionBeginUser;
    for (size_t got = 0; got < size; got += LONGEST_MESSAGE) {
        const int count = (int)PetscMin(size - got, LONGEST_MESSAGE);
        PetscCallMPI(MPI_Recv((char *)bytes + got, count, MPI_BYTE, rank, tag, comm, MPI_STATUS_IGNORE));
    }
    PetscFunctionReturn(0);
}
