/* A dense quadratic function, by descent on a penalty: each step costs a few products of matrices. */
#ifndef CONELYAP_METHODS_MATRIX_DENSE_H
#define CONELYAP_METHODS_MATRIX_DENSE_H

#include "methods/matrix/job.h"

enum { DENSE_MOST_STATES = 4000 };

/* Of one evaluation of the penalty, for that many states, walls and modes. */
double dense_operations(double n, double m, double modes, bool by_signs);

/* On the fullest rank, proof included. Infinite when the sizes would not fit MPI's counts. */
double dense_bytes(double n, double m, double modes, bool by_signs, int ranks);

/* Concludes the job. Collective. */
PetscErrorCode dense_solve(Job *job);

#endif
