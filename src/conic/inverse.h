/* Every call of MUMPS has a fixed cost far above that of solving a small system. So for a small one MUMPS solves for
 * all unit vectors at once, and that inverse serves for as long as it is as accurate as the factors would be. */
#ifndef CONELYAP_CONIC_INVERSE_H
#define CONELYAP_CONIC_INVERSE_H

#include <petscmat.h>
#include <stdbool.h>

typedef struct {
    int size; /* 0 when it is not in use */
    Mat identity;
    Mat inverse;
    double *matrix; /* dense and full */
} Inverse;

/* It stays unused for a matrix that is large or on several ranks. */
PetscErrorCode inverse_init(Inverse *inverse, Mat matrix);
PetscErrorCode inverse_clear(Inverse *inverse);

/* Takes the upper triangle of a symmetric matrix, and its factors. */
PetscErrorCode inverse_update(Inverse *inverse, Mat matrix, Mat factor);

/* Leaves the vector alone unless it is solved. The conditioning only worsens, so one miss ends the inverse's use. */
PetscErrorCode inverse_solve(Inverse *inverse, double *vector, bool *solved);

#endif
