/* The Newton system [M B; B' 0] of front.h. Every call is collective. */
#ifndef CONELYAP_CONIC_NEWTON_H
#define CONELYAP_CONIC_NEWTON_H

#include "conic/front.h"
#include "conic/timing.h"

typedef struct Newton Newton;

PetscErrorCode newton_create(const ConicProblem *problem, Timing *timing, Newton **newton);
PetscErrorCode newton_destroy(Newton **newton);

/* Roughly how many more operations this rank's fronts take to factor than to solve with. Not collective. */
double newton_factor_surplus(const Newton *newton);

/* Factors the matrix with its diagonal enlarged by the relative amount `shift`, or more where that is not enough. */
PetscErrorCode newton_factor(Newton *newton, Weights weights, double shift, bool *factored);

/* In place. The vector holds the rows and then the free variables. */
PetscErrorCode newton_solve(Newton *newton, double *vector);

#endif
