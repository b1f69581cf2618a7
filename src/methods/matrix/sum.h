/* Weighted sums of the states on the orthant. Not collective. */
#ifndef CONELYAP_METHODS_MATRIX_SUM_H
#define CONELYAP_METHODS_MATRIX_SUM_H

#include "methods/matrix/job.h"

typedef struct {
    double *p;        /* in balanced units; for flint_free */
    double precision; /* relative, by which they may move; 0 if none were found */
    bool impossible;  /* there are none */
} SumWeights;

/* The majorant of A has its negative entries off the diagonal set to 0. This seeks positive weights with p'M < 0 for
 * the majorant M of every mode; or with `right`, M p < 0. */
PetscErrorCode sum_find_weights(SumWeights *weights, const Job *job, bool right);

/* Claims a falling sum, if there is one. */
PetscErrorCode sum_claim_falling(const Job *job);

/* Claims a sum that grows in the job's first mode, if it finds one from a state that grows. */
PetscErrorCode sum_claim_growing(const Job *job, const double *state);

#endif
