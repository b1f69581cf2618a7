/* conelyap sdp: the interior-point method on a sparse SDPA file. */
#include <stdlib.h>
#include <unistd.h>

#include "cli/command.h"
#include "conic/import.h"
#include "conic/solver.h"
#include "model/file.h"
#include "parallel/ranks.h"

/* SDPLIB publishes seven digits. */
static const double TOLERANCE = 1e-7;

/* A problem without an interior often stalls short of the tolerance. Its best iterate still counts if it is this good.
 */
static const double ACCEPTABLE_ERROR = 5e-6;

/* Only the first rank reads, since the others may see neither the file nor standard input. */
static PetscErrorCode read_problem(MPI_Comm comm, const char *path, Sdpa *sdpa, Error *error)
{
    size_t size = 0;
    char *text = ranks_is_first(comm) ? file_read(path, SDPA_MAX_BYTES, &size, error) : NULL;
    SdpaError mistake;
    PetscFunctionBeginUser;
    PetscCall(ranks_agree(comm, error));
    if (!error->kind) {
        PetscCallMPI(MPI_Bcast(&size, sizeof size, MPI_BYTE, 0, comm));
        text = text ? text : malloc(size + 1);
        PetscCheck(text, PETSC_COMM_SELF, PETSC_ERR_MEM, "no memory for a copy of the file");
        PetscCallMPI(MPI_Bcast(text, (int)size, MPI_BYTE, 0, comm));
        if (!sdpa_parse(sdpa, text, size, &mistake))
            error_set(error, ERROR_INPUT, "%s:%d: %s", path, mistake.line, mistake.message);
    }
    free(text);
    PetscCall(ranks_agree(comm, error));
    PetscFunctionReturn(0);
}

static PetscErrorCode check_memory(MPI_Comm comm, const char *path, const Sdpa *sdpa, Error *error)
{
    const double gigabyte = 1 << 30, memory = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    double bytes = 0;
    PetscMPIInt ranks;
    PetscFunctionBeginUser;
    PetscCallMPI(MPI_Comm_size(comm, &ranks));
    PetscCall(conic_sdpa_bytes(sdpa, &bytes));
    if (bytes / ranks > memory)
        error_set(error, ERROR_INPUT, "%s: the problem needs at least %.0f GiB for each rank, but the machine has %.0f",
                  path, bytes / ranks / gigabyte, memory / gigabyte);
    PetscCall(ranks_agree(comm, error));
    PetscFunctionReturn(0);
}

/* Ends with the last status, and the figures of the best iterate. */
static PetscErrorCode solve(ConicProblem *problem, bool verbose, ConicProgress *best)
{
    ConicSolver *solver;
    ConicProgress progress;
    PetscFunctionBeginUser;
    PetscCall(conic_solver_create(problem, &(ConicOptions){.tolerance = TOLERANCE}, &solver));
    best->error = INFINITY;
    do {
        PetscCall(conic_solver_step(solver, &progress));
        if (progress.error <= best->error)
            *best = progress;
        if (verbose)
            fprintf(stderr, "step %3d   primal %+.8e   dual %+.8e   error %.1e\n", progress.iterations,
                    -progress.dual_objective, -progress.primal_objective, progress.error);
    } while (progress.status == CONIC_RUNNING);
    best->status = progress.status;
    best->iterations = progress.iterations;
    PetscCall(conic_solver_destroy(&solver));
    PetscFunctionReturn(0);
}

/* The file's primal is the solver's dual, with the opposite sign. */
static void print_answer(const ConicProgress *best, double seconds)
{
    if (best->status == CONIC_DUAL_INFEASIBLE)
        printf("status: primal-infeasible\nobjective: inf\n");
    else if (best->status == CONIC_PRIMAL_INFEASIBLE)
        printf("status: dual-infeasible\nobjective: -inf\n");
    else
        printf("status: %s\nobjective: %.10e\nerror: %.1e\n", best->error <= ACCEPTABLE_ERROR ? "optimal" : "stalled",
               0 - best->dual_objective, best->error);
    printf("iterations: %d\nseconds: %.6f\n", best->iterations, seconds);
}

static PetscErrorCode run_sdp(const Arguments *arguments, Error *error)
{
    MPI_Comm comm = PETSC_COMM_WORLD;
    const double started = MPI_Wtime();
    Sdpa sdpa = {0};
    ConicProblem *problem = NULL;
    ConicProgress best = {0};
    PetscFunctionBeginUser;
    PetscCall(read_problem(comm, arguments->operand, &sdpa, error));
    if (!error->kind)
        PetscCall(check_memory(comm, arguments->operand, &sdpa, error));
    if (!error->kind)
        PetscCall(conic_import_sdpa(comm, &sdpa, &problem));
    sdpa_clear(&sdpa);
    if (error->kind)
        PetscFunctionReturn(0);
    PetscCall(solve(problem, arguments_get(arguments, "--verbose") && ranks_is_first(comm), &best));
    PetscCall(conic_problem_destroy(&problem));
    if (ranks_is_first(comm))
        print_answer(&best, MPI_Wtime() - started);
    PetscFunctionReturn(0);
}

const Command sdp_command = {
    .name = "sdp",
    .operand = "FILE.dat-s",
    .summary = "solve a semidefinite program in the sparse SDPA format",
    .options = {{.name = "--verbose", .help = "print each step on standard error"}},
    .examples = "  conelyap sdp problem.dat-s\n"
                "  mpirun -n 4 conelyap sdp problem.dat-s --verbose\n",
    .run_collective = run_sdp,
};
