/* The LP itself:  maximise t  subject to  <row, c> >= t  for each row, and  |c_j| <= 1.
 * Since c = 0 gives t = 0, a node without a solution has the margin 0. */
#ifndef CONELYAP_METHODS_LP_MARGIN_H
#define CONELYAP_METHODS_LP_MARGIN_H

#include "methods/task.h"

typedef struct {
    Task *task;
    ConicProblem *problem;
    PetscInt *indices;
    double *values;
    long long rows; /* this rank's */
} MarginProblem;

typedef enum { MARGIN_POSITIVE, MARGIN_ZERO, MARGIN_UNDECIDED /* the outcome says why */ } MarginSign;

/* Begins with the box and, for an instability function, the row of its anchor. Collective. */
PetscErrorCode margin_problem_init(MarginProblem *lp, Task *task);
PetscErrorCode margin_problem_clear(MarginProblem *lp);

PetscErrorCode margin_problem_add(MarginProblem *lp, const double *row);

/* Solves as far as needed. With a positive margin, `function` becomes a short h that keeps half of it. Collective. */
PetscErrorCode margin_problem_solve(MarginProblem *lp, MarginSign *sign, Function *function);

#endif
