/* A convex problem for the coefficients of V: linear rows, and V less a little of its squares is a sum of squares. */
#ifndef CONELYAP_METHODS_REGIONS_FIT_H
#define CONELYAP_METHODS_REGIONS_FIT_H

#include "conic/problem.h"
#include "methods/node.h"
#include "methods/regions/terms.h"

/* The unknowns are the dual variables of the conic program: the coefficients c, a margin t <= 1, and the entries of
 * the Gram matrix that c leaves open. */
typedef struct {
    const RegionTerms *terms;
    ConicProblem *problem;
    PetscInt *indices;
    double *values;
    long long rows;
} Fit;

/* Minimises <costs, c> - t. The Gram matrix is at least `floor` times the identity. For one process. */
PetscErrorCode fit_init(Fit *fit, const RegionTerms *terms, const double *costs, double floor);
PetscErrorCode fit_clear(Fit *fit);

/* <row, c> >= bound + per_margin t */
PetscErrorCode fit_require(Fit *fit, const double *row, double bound, double per_margin);

/* Stops at a feasible point within the relative gap, which lies nearer the centre than the optimum does. `margin`
 * becomes t, or NAN if no such point was found. The effort is added to the outcome. */
PetscErrorCode fit_solve(Fit *fit, double gap, const Group *group, double *coefficients, double *margin,
                         Outcome *outcome);

#endif
