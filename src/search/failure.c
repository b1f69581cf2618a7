#include "search/failure.h"

#include "parallel/ranks.h"

static Error cause;
static bool another_speaker;

static PetscErrorCode remember(MPI_Comm comm, int line, const char *function, const char *file, PetscErrorCode code,
                               PetscErrorType type, const char *message, void *context)
{
    (void)line, (void)file, (void)context;
    if (type == PETSC_ERROR_INITIAL) {
        const char *general = NULL;
        if (!message || strlen(message) <= 1)
            (void)PetscErrorMessage(code, &general, NULL);
        error_set(&cause, ERROR_RUNTIME, "%s failed: %s", function, general ? general : message ? message : "");
        another_speaker = !ranks_is_first(comm);
    }
    return code;
}

PetscErrorCode failure_capture(void)
{
    cause.kind = ERROR_NONE;
    return PetscPushErrorHandler(remember, NULL);
}

void failure_describe(Error *error, PetscErrorCode code)
{
    if (cause.kind)
        *error = cause;
    else
        error_set(error, ERROR_RUNTIME, "PETSc failed with error %d", (int)code);
}

bool failure_has_another_speaker(void)
{
    return another_speaker;
}
