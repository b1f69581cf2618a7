/* Weighted sums of the states on the orthant. Not collective. */
#ifndef CONELYAP_METHODS_MATRIX_SUM_H
#define CONELYAP_METHODS_MATRIX_SUM_H

#include "methods/matrix/job.h"

/* The majorant of A has its negative entries off the diagonal set to 0. This finds positive weights p, in balanced
 * units, with p'M < 0 for the majorant M of every mode; or with `right`, M p < 0. They may move by the relative
 * precision, which is 0 if there are none. */
PetscErrorCode sum_find_weights(double *p, double *precision, const Job *job, bool right);

/* Claims a falling sum, if there is one. */
PetscErrorCode sum_claim_falling(const Job *job);

/* Claims a sum that grows in the job's first mode, if it finds one from a state that grows. */
PetscErrorCode sum_claim_growing(const Job *job, const double *state);

#endif
