/* Where the solver spends its time. Each task is also an event of PETSc's -log_view. Nothing here is collective. */
#ifndef CONELYAP_CONIC_TIMING_H
#define CONELYAP_CONIC_TIMING_H

#include <petscsys.h>

typedef enum { TASK_NONE, TASK_ASSEMBLY, TASK_FACTORISATION, TASK_OTHER, TASK_COUNT } Task;

/* Starts as zeros. */
typedef struct {
    Task task;
    double since;
    double seconds[TASK_COUNT];
} Timing;

/* Ends the present task and begins this one. */
PetscErrorCode timing_switch(Timing *timing, Task task);

/* Happens by itself on first use. */
PetscErrorCode timing_register_events(void);

#endif
