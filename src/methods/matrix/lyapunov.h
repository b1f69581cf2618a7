/* The Lyapunov equation P A + A'P = -Q with a diagonal Q, for one mode without walls. Not collective. */
#ifndef CONELYAP_METHODS_MATRIX_LYAPUNOV_H
#define CONELYAP_METHODS_MATRIX_LYAPUNOV_H

#include "methods/matrix/job.h"

/* Claims the solution, if the eigenvalues of A fit the goal: as a Lyapunov function, or as an instability function. */
PetscErrorCode lyapunov_claim(Job *job, Goal goal);

#endif
