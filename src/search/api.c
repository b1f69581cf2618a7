/* conelyap/conelyap.h */
#include "conelyap/conelyap.h"

#include <slepcsys.h>

#include "input/api.h"
#include "methods/methods.h"
#include "parallel/clock.h"
#include "parallel/ranks.h"
#include "search/failure.h"
#include "search/search.h"

/* What this call started, and so has to undo. */
typedef struct {
    MPI_Comm comm; /* a duplicate, so that no message meets one of the caller's */
    MPI_Comm petsc_world;
    PetscBool petsc_ran;
    PetscBool slepc_ran;
} Guest;

static PetscErrorCode enter(Guest *guest, MPI_Comm comm)
{
    guest->petsc_world = PETSC_COMM_WORLD;
    if (MPI_Comm_dup(comm, &guest->comm) != MPI_SUCCESS)
        return PETSC_ERR_MPI;
    PetscErrorCode code = PetscInitialized(&guest->petsc_ran);
    if (!code && !guest->petsc_ran) {
        /* Starting is then no collective act, and so cannot hang if PETSc runs on only some of the ranks. */
        PETSC_COMM_WORLD = MPI_COMM_SELF;
        code = PetscOptionsSetValue(NULL, "-no_signal_handler", NULL);
        code = code ? code : PetscInitializeNoArguments();
    }
    code = code ? code : SlepcInitialized(&guest->slepc_ran);
    code = code ? code : SlepcInitializeNoArguments();
    return code ? code : failure_capture();
}

static PetscErrorCode leave(Guest *guest)
{
    PetscErrorCode code = PetscPopErrorHandler();
    MPI_Comm_free(&guest->comm);
    if (!code && !guest->slepc_ran)
        code = SlepcFinalize();
    if (!code && !guest->petsc_ran)
        code = PetscFinalize();
    PETSC_COMM_WORLD = guest->petsc_world;
    return code;
}

static bool take_options(Job *job, const char *const *options, Error *error)
{
    if (!job->system)
        return error_set(error, ERROR_INPUT, "the system is NULL on rank 0");
    if (!settings_init(&job->settings, job->system, error))
        return false;
    for (; options && *options; options++) {
        const char *equals = strchr(*options, '=');
        char name[64];
        snprintf(name, sizeof name, "%.*s", (int)strcspn(*options, "="), *options);
        if (!settings_set(&job->settings, name, equals ? equals + 1 : "", error))
            return error_locate(error, "%s", name);
    }
    return settings_check(&job->settings, error);
}

typedef struct {
    Job job;
    Result *result;
    int verdict;
} Call;

static bool keep_result(void *data, json_t *json, Error *error)
{
    Call *call = data;
    call->result = result_from_json(json, error);
    if (!call->result)
        return false;
    call->verdict = (int)call->result->verdict;
    return settings_expect(&call->job.settings, call->result->verdict, error);
}

static PetscErrorCode solve(Call *call, MPI_Comm comm, const char *const *options, Error *error)
{
    PetscFunctionBeginUser;
    if (ranks_is_first(comm))
        take_options(&call->job, options, error);
    PetscCall(search_run(comm, &call->job, error));
    PetscCallMPI(MPI_Bcast(&call->verdict, 1, MPI_INT, 0, comm));
    PetscFunctionReturn(0);
}

static void solve_as_guest(Call *call, MPI_Comm comm, const char *const *options, Error *error)
{
    int started, finished;
    MPI_Initialized(&started);
    MPI_Finalized(&finished);
    if (!started || finished || comm == MPI_COMM_NULL) {
        error_set(error, ERROR_INPUT, "conelyap_solve needs MPI to be running, and a communicator");
        return;
    }
    Guest guest;
    PetscErrorCode code = enter(&guest, comm);
    if (!code) {
        code = solve(call, guest.comm, options, error);
        const PetscErrorCode last = leave(&guest);
        code = code ? code : last;
    }
    if (code)
        failure_describe(error, code);
}

conelyap_status conelyap_solve(conelyap_verdict *verdict, conelyap_result **result, MPI_Comm comm,
                               const conelyap_system *system, const char *const *options, conelyap_error *error)
{
    Call call = {.job = {.system = (const System *)system, .started = clock_seconds(), .run_node = node_run}};
    Error cause = {ERROR_NONE, ""};
    call.job.observer = (Observer){.deliver = keep_result, .data = &call};
    solve_as_guest(&call, comm, options, &cause);

    const bool answered = cause.kind == ERROR_NONE || cause.kind == ERROR_REJECTED;
    if (verdict)
        *verdict = answered ? (conelyap_verdict)call.verdict : CONELYAP_UNKNOWN;
    if (result)
        *result = answered ? (conelyap_result *)call.result : NULL;
    if (!result || !answered)
        result_destroy(call.result);
    return api_status(cause.kind == ERROR_NONE, &cause, error);
}
