#include "conic/team.h"

/* MPI counts in int. */
static const size_t LONGEST_SUM = (size_t)1 << 27;

Team team_alone(void)
{
    return (Team){MPI_COMM_SELF, 0, 1, 0};
}

Team team_of(const ConicProblem *problem, PetscMPIInt owner)
{
    return (Team){problem->comm, problem->rank, problem->ranks, owner};
}

PetscErrorCode team_sum(const Team *team, PetscMPIInt root, size_t count, double *values)
{
    PetscFunctionBeginUser;
    for (size_t done = 0; team->ranks > 1 && done < count; done += LONGEST_SUM)
        PetscCallMPI(MPI_Reduce(team->rank == root ? MPI_IN_PLACE : values + done, values + done,
                                (int)PetscMin(count - done, LONGEST_SUM), MPI_DOUBLE, MPI_SUM, root, team->comm));
    PetscFunctionReturn(0);
}

PetscErrorCode team_spread(const Team *team, PetscMPIInt root, int count, double *values)
{
    PetscFunctionBeginUser;
    if (team->ranks > 1)
        PetscCallMPI(MPI_Bcast(values, count, MPI_DOUBLE, root, team->comm));
    PetscFunctionReturn(0);
}

PetscErrorCode team_copy(const Team *team, void *array, PetscInt count, size_t item_size)
{
    MPI_Datatype item;
    PetscFunctionBeginUser;
    if (team->rank != team->owner)
        PetscCall(PetscMalloc((size_t)count * item_size, array));
    PetscCallMPI(MPI_Type_contiguous((int)item_size, MPI_BYTE, &item));
    PetscCallMPI(MPI_Type_commit(&item));
    PetscCallMPI(MPI_Bcast(*(void **)array, (int)count, item, team->owner, team->comm));
    PetscCallMPI(MPI_Type_free(&item));
    PetscFunctionReturn(0);
}
