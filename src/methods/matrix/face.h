/* A ray  A x + B lambda = rate x  on one face of the cone: found to full precision, and then enclosed for the checker.
 * Not collective. */
#ifndef CONELYAP_METHODS_MATRIX_FACE_H
#define CONELYAP_METHODS_MATRIX_FACE_H

#include "methods/matrix/job.h"

/* A guess is z = (x, lambda, rate), in balanced units, for the job's first mode. */

/* Among clamps a ray is an eigenvector of the rows and columns of the states that are not held. This moves the guess to
 * the rightmost one, without its smallest entries, if that is real and near. */
PetscErrorCode face_move_to_eigenvector(double *z, const Job *job, bool *found);

/* Moves a good guess to a ray, or else leaves it. */
PetscErrorCode face_refine(double *z, const Job *job, bool *converged);

/* Claims such a ray, if it grows and is isolated. */
PetscErrorCode face_claim_growing(const double *z, const Job *job);

#endif
