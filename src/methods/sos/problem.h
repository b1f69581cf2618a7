/* The SDP of the sos and lifted methods:  maximise t  subject to, for each condition,
 *
 *   M form(h) = its identity, with each Gram matrix without guards equal to X + t I,  X semidefinite.
 *
 * For a Lyapunov function the first condition's matrices have mean eigenvalue 1, so a node without a solution has a
 * negative margin. An instability function is -1 at its anchor instead, and t <= 1. */
#ifndef CONELYAP_METHODS_SOS_PROBLEM_H
#define CONELYAP_METHODS_SOS_PROBLEM_H

#include "methods/task.h"

#include "methods/sos/ansatz.h"

/* The shared free variables are the unknowns of h, and then t. */
typedef struct {
    Task *task;
    ConicProblem *problem;
    Ansatz *ansatzes;   /* per owned condition; without a condition when that is void */
    double *anchor_row; /* or NULL */
} SosProblem;

/* Builds and assembles it. Collective. */
PetscErrorCode sos_problem_init(SosProblem *sos, Task *task);
PetscErrorCode sos_problem_clear(SosProblem *sos);

#endif
