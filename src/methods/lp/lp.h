/* The LP hierarchy. */
#ifndef CONELYAP_METHODS_LP_LP_H
#define CONELYAP_METHODS_LP_LP_H

#include "methods/task.h"

/* Collects rows only where the trees ask for them. Collective. */
PetscErrorCode lp_solve_adaptive(Task *task);

/* Writes every row of the partition, as the paper does. Collective. */
PetscErrorCode lp_solve_uniform(Task *task);

/* The uniform LP, as MPS. For one process. When it is not written, the outcome says why. */
PetscErrorCode lp_export(Task *task, FILE *stream, bool *written);

static inline double lp_bytes_per_row(double unknowns)
{
    return 150 + 20 * unknowns;
}

#endif
