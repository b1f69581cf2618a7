/* conelyap sdp: the interior-point method on a sparse SDPA file. */
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cli/inputs.h"
#include "cli/runtime.h"
#include "conic/import.h"
#include "conic/solution.h"
#include "model/file.h"
#include "parallel/clock.h"
#include "parallel/ranks.h"

/* SDPLIB publishes seven digits. */
static const double TOLERANCE = 1e-7;

/* A problem without an interior often stalls short of the tolerance. Its best iterate still counts if it is this good.
 */
static const double ACCEPTABLE_ERROR = 5e-6;

typedef enum { STOP_NONE, STOP_TIME_LIMIT, STOP_SIGNAL } Stop;

typedef struct {
    MPI_Comm comm;
    double deadline;
    bool verbose;
    Stop stop;
    ConicProgress best;     /* the last status, with the figures of the best iterate */
    SdpaSolution *solution; /* that iterate, if it is to be written */
} Sdp;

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

static PetscErrorCode agree_on_stop(Sdp *sdp)
{
    int stop = runtime_is_signalled() ? STOP_SIGNAL : clock_seconds() > sdp->deadline ? STOP_TIME_LIMIT : STOP_NONE;
    PetscFunctionBeginUser;
    PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, &stop, 1, MPI_INT, MPI_MAX, sdp->comm));
    sdp->stop = (Stop)stop;
    PetscFunctionReturn(0);
}

static PetscErrorCode solve(ConicProblem *problem, Sdp *sdp)
{
    ConicSolver *solver;
    ConicProgress progress;
    PetscFunctionBeginUser;
    PetscCall(conic_solver_create(problem, &(ConicOptions){.tolerance = TOLERANCE}, &solver));
    sdp->best.error = INFINITY;
    do {
        PetscCall(conic_solver_step(solver, &progress));
        const bool is_ray = progress.status == CONIC_PRIMAL_INFEASIBLE || progress.status == CONIC_DUAL_INFEASIBLE;
        if (progress.error <= sdp->best.error || is_ray) {
            sdp->best = progress;
            if (sdp->solution)
                PetscCall(sdpa_solution_keep(sdp->solution, solver));
        }
        if (sdp->verbose)
            fprintf(stderr, "step %3d   primal %+.8e   dual %+.8e   error %.1e\n", progress.iterations,
                    -progress.dual_objective, -progress.primal_objective, progress.error);
        if (progress.status == CONIC_RUNNING)
            PetscCall(agree_on_stop(sdp));
    } while (progress.status == CONIC_RUNNING && !sdp->stop);
    sdp->best.status = progress.status;
    sdp->best.iterations = progress.iterations;
    PetscCall(conic_solver_destroy(&solver));
    PetscFunctionReturn(0);
}

/* The file's primal is the solver's dual, with the opposite sign. */
static void print_answer(const Sdp *sdp, double seconds)
{
    static const char *const stops[] = {"stalled", "time-limit", "interrupted"};
    const ConicProgress *best = &sdp->best;
    if (best->status == CONIC_DUAL_INFEASIBLE)
        printf("status: primal-infeasible\nobjective: inf\n");
    else if (best->status == CONIC_PRIMAL_INFEASIBLE)
        printf("status: dual-infeasible\nobjective: -inf\n");
    else
        printf("status: %s\nobjective: %.10e\nerror: %.1e\n",
               !sdp->stop && best->error <= ACCEPTABLE_ERROR ? "optimal" : stops[sdp->stop], 0 - best->dual_objective,
               best->error);
    printf("iterations: %d\nseconds: %.6f\n", best->iterations, seconds);
}

static PetscErrorCode write_solution(const Sdp *sdp, const char *path, Error *error)
{
    const bool first = ranks_is_first(sdp->comm);
    OutputFile file = {0};
    PetscFunctionBeginUser;
    if (first)
        output_open(&file, path, error);
    PetscCall(ranks_agree(sdp->comm, error));
    if (error->kind)
        PetscFunctionReturn(0);
    PetscCall(sdpa_solution_write(sdp->solution, file.stream));
    if (first)
        output_commit(&file, error);
    PetscFunctionReturn(0);
}

static bool read_options(Sdp *sdp, const Arguments *arguments, Error *error)
{
    const char *seconds = arguments_get(arguments, "--time-limit");
    const bool first = ranks_is_first(sdp->comm);
    Settings settings = {.time_limit = INFINITY};
    if (seconds && !settings_set(&settings, "time-limit", seconds, error))
        return error_locate(error, "--time-limit");
    sdp->deadline = arguments->started + settings.time_limit;
    sdp->verbose = first && arguments_get(arguments, "--verbose");
    return !first || inputs_check_output(arguments, error);
}

static PetscErrorCode run_sdp(const Arguments *arguments, Error *error)
{
    const char *output = arguments_get(arguments, "--output");
    const bool instead_of_text = output && !strcmp(output, "-");
    const double started = clock_seconds();
    Sdp sdp = {.comm = PETSC_COMM_WORLD};
    Sdpa sdpa = {0};
    ConicProblem *problem = NULL;
    PetscFunctionBeginUser;
    read_options(&sdp, arguments, error);
    PetscCall(ranks_agree(sdp.comm, error));
    if (!error->kind)
        PetscCall(read_problem(sdp.comm, arguments->operand, &sdpa, error));
    runtime_catch_signals();
    if (!error->kind)
        PetscCall(check_memory(sdp.comm, arguments->operand, &sdpa, error));
    if (!error->kind)
        PetscCall(conic_import_sdpa(sdp.comm, &sdpa, &problem));
    if (!error->kind && output)
        PetscCall(sdpa_solution_create(sdp.comm, &sdpa, &sdp.solution));
    sdpa_clear(&sdpa);
    if (error->kind)
        PetscFunctionReturn(0);
    PetscCall(solve(problem, &sdp));
    PetscCall(conic_problem_destroy(&problem));
    if (ranks_is_first(sdp.comm) && !instead_of_text)
        print_answer(&sdp, clock_seconds() - started);
    if (output)
        PetscCall(write_solution(&sdp, instead_of_text ? "/dev/stdout" : output, error));
    PetscCall(sdpa_solution_destroy(&sdp.solution));
    PetscFunctionReturn(0);
}

const Command sdp_command = {
    .name = "sdp",
    .operand = "FILE.dat-s",
    .summary = "solve a semidefinite program in the sparse SDPA format",
    .options =
        {
            {"--output", "FILE.sol", "save the solution in CSDP's layout; - prints it instead of the text", "-o",
             false},
            {.name = "--time-limit", .value = "SECONDS", .help = "then stop, with the best iterate; also 10m or 2h"},
            {.name = "--verbose", .help = "print each step on standard error"},
        },
    .examples = "  conelyap sdp problem.dat-s -o problem.sol\n"
                "  mpirun -n 4 conelyap sdp problem.dat-s --time-limit 1h --verbose\n",
    .run_collective = run_sdp,
};
