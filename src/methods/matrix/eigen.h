/* Extreme eigenvalues of large matrices, by SLEPc's Krylov-Schur method. Not collective. */
#ifndef CONELYAP_METHODS_MATRIX_EIGEN_H
#define CONELYAP_METHODS_MATRIX_EIGEN_H

#include "conic/csr.h"

/* Both need sorted rows, start from `vector`, and leave the eigenvector there, of length 1. Their work is bounded, and
 * the value is NAN if that was not enough. */

/* The least eigenvalue of a symmetric matrix, to about two digits; or to one, if that is all that the work allows. */
PetscErrorCode eigen_least(double *value, double *vector, const Csr *matrix);

/* The eigenvalue with the greatest real part, of a matrix of norm about 1; NAN also when it is not real. */
PetscErrorCode eigen_rightmost(double *value, double *vector, const Csr *matrix);

#endif
