/* The scale of the data. Newton directions do not depend on how the rows are scaled, so the data stay as they were
 * given, and their scale enters through the starting point and the measures of error alone. */
#ifndef CONELYAP_CONIC_SCALING_H
#define CONELYAP_CONIC_SCALING_H

#include "conic/data.h"
#include "conic/solver_types.h"

/* Over all ranks. */
typedef struct {
    double rhs;    /* the largest magnitude in b */
    double cost;   /* in C and d */
    double entry;  /* in A and B */
    double order;  /* of the largest block; 0 for a linear program */
    double degree; /* of the cone: the trace of its identity */
} Scale;

/* Collective. */
PetscErrorCode scaling_measure(const ConicProblem *problem, Scale *scale);

/* Chooses the starts that the options leave open. Collective. */
PetscErrorCode scaling_choose_start(const ConicProblem *problem, const Scale *scale, ConicOptions *options);

#endif
