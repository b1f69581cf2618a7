/* A ray  A x + B lambda = rate x  on one face of the cone: found to full precision, and then enclosed for the checker.
 * Not collective. */
#ifndef CONELYAP_METHODS_MATRIX_FACE_H
#define CONELYAP_METHODS_MATRIX_FACE_H

#include "methods/matrix/job.h"

/* Moves the guess z = (x, lambda, rate), in balanced units, to a ray of the job's first mode. Unless it is `near` one,
 * it only serves to choose a face. */
PetscErrorCode face_refine(double *z, const Job *job, bool near, bool *converged);

/* Claims such a ray, if it grows and is isolated. */
PetscErrorCode face_claim_growing(const double *z, const Job *job);

#endif
