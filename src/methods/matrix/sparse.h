/* A sparse quadratic function, by the interior-point method on small blocks. */
#ifndef CONELYAP_METHODS_MATRIX_SPARSE_H
#define CONELYAP_METHODS_MATRIX_SPARSE_H

#include "methods/matrix/pattern.h"

/* Past so many entries in a row of A, on average, small blocks do not pay. */
enum { SPARSE_MOST_DEGREE = 60 };

/* Concludes the job. Collective. */
PetscErrorCode sparse_solve(Job *job, PatternKind kind);

/* Writes the problem in SDPA's format, or concludes the job with the reason why not. For a group of one. */
PetscErrorCode sparse_export(Job *job, PatternKind kind, FILE *stream, bool *written);

#endif
