#include "conic/timing.h"

static PetscLogEvent events[TASK_COUNT];
static PetscClassId class_id;

/* A caller may finalise PETSc and start it again. */
static PetscErrorCode forget_events(void)
{
    class_id = 0;
    return 0;
}

PetscErrorCode timing_register_events(void)
{
    PetscFunctionBeginUser;
    if (class_id)
        PetscFunctionReturn(0);
    PetscCall(PetscClassIdRegister("Conic solver", &class_id));
    PetscCall(PetscLogEventRegister("ConicAssembly", class_id, &events[TASK_ASSEMBLY]));
    PetscCall(PetscLogEventRegister("ConicFactor", class_id, &events[TASK_FACTORISATION]));
    PetscCall(PetscLogEventRegister("ConicStep", class_id, &events[TASK_OTHER]));
    PetscCall(PetscRegisterFinalize(forget_events));
    PetscFunctionReturn(0);
}

PetscErrorCode timing_switch(Timing *timing, Task task)
{
    const double now = MPI_Wtime();
    PetscFunctionBeginUser;
    PetscCall(timing_register_events());
    if (timing->task != TASK_NONE) {
        timing->seconds[timing->task] += now - timing->since;
        PetscCall(PetscLogEventEnd(events[timing->task], 0, 0, 0, 0));
    }
    if (task != TASK_NONE)
        PetscCall(PetscLogEventBegin(events[task], 0, 0, 0, 0));
    timing->task = task;
    timing->since = now;
    PetscFunctionReturn(0);
}
