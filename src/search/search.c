/* Gives each rank its role. */
#include "search/search.h"

#include "parallel/ranks.h"
#include "search/roles.h"
#include "search/solving.h"

static PetscErrorCode run_in_teams(MPI_Comm comm, const Job *job, Ledger *ledger, const System *system)
{
    Teams teams = ledger->teams;
    MPI_Comm team;
    int rank;

    PetscFunctionBeginUser;
    PetscCallMPI(MPI_Comm_rank(comm, &rank));
    PetscCallMPI(MPI_Bcast(&teams, sizeof teams, MPI_BYTE, 0, comm));
    PetscCallMPI(MPI_Comm_split(comm, rank ? teams_of_rank(&teams, rank) : MPI_UNDEFINED, rank, &team));
    if (rank == 0) {
        PetscCall(scheduler_run(ledger, comm));
    } else {
        PetscCall(worker_run(job, system, comm, team));
        PetscCallMPI(MPI_Comm_free(&team));
    }
    PetscFunctionReturn(0);
}

PetscErrorCode search_run(MPI_Comm comm, const Job *asked, Error *error)
{
    Job own = *asked;
    const Job *job = &own;
    own.agenda = own.agenda ? own.agenda : &solving_agenda;
    const bool first = ranks_is_first(comm);
    System *system = first ? (System *)job->system : NULL;
    Ledger ledger = {0};
    double fair_memory;
    int ranks;

    PetscFunctionBeginUser;
    PetscCallMPI(MPI_Comm_size(comm, &ranks));
    PetscCall(ranks_share_system(comm, &system, error));
    if (!error->kind) {
        PetscCall(usage_fair_memory(comm, &fair_memory));
        if (first)
            ledger_init(&ledger, job, ranks, fair_memory, error);
        PetscCall(ranks_agree(comm, error));
    }
    if (!error->kind) {
        PetscCall(ranks == 1 ? alone_run(&ledger, comm) : run_in_teams(comm, job, &ledger, system));
        *error = ledger.error;
        PetscCall(ranks_agree(comm, error));
    }
    ledger_clear(&ledger);
    if (!first)
        system_destroy(system);
    PetscFunctionReturn(0);
}
