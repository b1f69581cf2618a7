#include "cli/runtime.h"

#include <ctype.h>
#include <signal.h>
#include <slepcsys.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <unistd.h>

#include "cli/console.h"
#include "conic/timing.h"
#include "parallel/clock.h"
#include "parallel/memory.h"
#include "parallel/phases.h"
#include "parallel/ranks.h"
#include "search/failure.h"

/* Null when PETSc was built on another BLAS. */
extern void openblas_set_num_threads(int count) __attribute__((weak));

static int world_size = 1;

static atomic_bool signalled;

static void on_signal(int number)
{
    (void)number;
    signalled = true;
}

bool runtime_is_signalled(void)
{
    return signalled;
}

void runtime_catch_signals(void)
{
    const struct sigaction action = {.sa_handler = on_signal, .sa_flags = SA_RESTART};
    sigaction(SIGTERM, &action, NULL);
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGUSR1, &action, NULL);
    /* The same signal may have ended whoever reads our progress, and the result is still to be written. */
    signal(SIGPIPE, SIG_IGN);
}

bool runtime_is_launched(void)
{
    return getenv("OMPI_COMM_WORLD_SIZE") || getenv("PMIX_RANK") || getenv("PMI_RANK") || getenv("SLURM_STEP_ID");
}

void runtime_limit_threads(void)
{
    /* OpenBLAS read its variable before main, and has to be told. */
    if (openblas_set_num_threads && !getenv("OPENBLAS_NUM_THREADS"))
        openblas_set_num_threads(1);
    setenv("MKL_NUM_THREADS", "1", 0);
}

static bool runs_on_one_machine(void)
{
    const char *all = getenv("OMPI_COMM_WORLD_SIZE"), *here = getenv("OMPI_COMM_WORLD_LOCAL_SIZE");
    return all && here && !strcmp(all, here);
}

/* Open MPI spends most of its start on a daemon and on networks, which may not be needed. The user's settings stand. */
static void prepare_environment(void)
{
    const bool alone = !runtime_is_launched();
    if (alone || runs_on_one_machine()) {
        setenv("OMPI_MCA_pml", "ob1", 0);
        setenv("OMPI_MCA_btl", alone ? "self" : "self,vader", 0);
    }
    if (alone) {
        setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
        setenv("HWLOC_COMPONENTS", "-x86,-linuxio", 0); /* it binds to nothing, so need not ask every core and device */
        /* Without a daemon all lone processes would have one session folder, and race to create and remove it. */
        setenv("OMPI_MCA_orte_create_session_dirs", "0", 0);
    }
}

static PetscErrorCode start(Arguments *arguments)
{
    /* PETSc's handler would turn a request to stop into an abort. */
    PetscErrorCode code = PetscOptionsSetValue(NULL, "-no_signal_handler", NULL);
    if (!code)
        code = SlepcInitialize(&arguments->petsc_count, &arguments->petsc_words, NULL, NULL);
    if (!code)
        code = phases_register();
    if (!code)
        code = timing_register_events();
    if (code)
        return code;
    MPI_Comm_size(PETSC_COMM_WORLD, &world_size);
    memory_intercept();
    return failure_capture();
}

void runtime_abandon(const Error *error)
{
    fflush(stdout);
    console_print_error(error);
    if (world_size > 1)
        MPI_Abort(MPI_COMM_WORLD, (int)error->kind);
    _exit((int)error->kind);
}

/* PETSc ignores an option that is misspelt. It reads some only as it ends. */
static bool is_read_at_the_end(const char *name)
{
    static const char *const prefixes[] = {"log_",         "options_",        "malloc_", "memory_",
                                           "objects_dump", "get_total_flops", NULL};
    for (const char *const *prefix = prefixes; *prefix; prefix++)
        if (!strncmp(name, *prefix, strlen(*prefix)))
            return true;
    return false;
}

/* Only workers read the solver's options, so an option counts as used if any rank has used it. Collective. */
static PetscErrorCode warn_of_unused_options(const Arguments *arguments)
{
    PetscFunctionBeginUser;
    for (int i = 1; i < arguments->petsc_count; i++) {
        const char *word = arguments->petsc_words[i];
        PetscBool used;
        if (word[0] != '-' || !isalpha((unsigned char)word[1]) || is_read_at_the_end(word + 1))
            continue;
        PetscCall(PetscOptionsUsed(NULL, word + 1, &used));
        bool anywhere = used;
        PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, &anywhere, 1, MPI_C_BOOL, MPI_LOR, PETSC_COMM_WORLD));
        if (!anywhere && ranks_is_first(PETSC_COMM_WORLD))
            fprintf(stderr,
                    "conelyap: warning: nothing used the option %s: it is misspelt, or this run had no need of it\n",
                    word);
    }
    PetscFunctionReturn(0);
}

static PetscErrorCode run_command(const Arguments *arguments, Error *error)
{
    const Command *command = arguments->command;

    PetscFunctionBeginUser;
    PetscCall(ranks_agree(PETSC_COMM_WORLD, error));
    if (error->kind)
        PetscFunctionReturn(0);
    if (command->run_collective)
        PetscCall(command->run_collective(arguments, error));
    else if (ranks_is_first(PETSC_COMM_WORLD))
        PetscCall(command->run_on_first(arguments, error));
    console_flush(error);
    PetscCall(ranks_agree(PETSC_COMM_WORLD, error));
    if (error->kind != ERROR_INPUT)
        PetscCall(warn_of_unused_options(arguments));
    PetscFunctionReturn(0);
}

int runtime_run(Arguments *arguments, Error *error)
{
    arguments->started = clock_seconds();
    if (!error->kind && !memory_prepare(error))
        runtime_abandon(error);
    if (error->kind)
        arguments->petsc_count = 1;
    prepare_environment();
    if (start(arguments)) {
        error_set(error, ERROR_RUNTIME, "PETSc could not start");
        runtime_abandon(error);
    }
    PetscErrorCode code = run_command(arguments, error);
    if (!code) {
        /* Before the others may leave: mpirun kills every rank once one has failed. */
        if (ranks_is_first(PETSC_COMM_WORLD))
            console_print_error(error);
        code = SlepcFinalize();
    }
    if (code) {
        failure_describe(error, code);
        /* Of ranks that failed together the first speaks, and its abort ends the rest. */
        if (failure_has_another_speaker())
            sleep(2);
        runtime_abandon(error);
    }
    return (int)error->kind;
}
