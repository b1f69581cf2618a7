/* The limited-memory BFGS method, for a smooth function of millions of variables that are spread over the ranks. It
 * works in single precision, which halves its memory and doubles the speed of the products that it waits for. Every
 * call is collective. */
#ifndef CONELYAP_CONIC_BFGS_H
#define CONELYAP_CONIC_BFGS_H

#include <petscsys.h>
#include <stdbool.h>

enum { BFGS_MEMORY = 8, BFGS_VECTORS = 2 * BFGS_MEMORY + 4 };

/* Sets this rank's part of the gradient, and of the sum that is the value. */
typedef PetscErrorCode Objective(void *data, const float *x, float *gradient, double *value);

typedef struct {
    float *step, *change; /* of x, and of the gradient */
    double curvature;     /* their product */
} BfgsPair;

typedef struct {
    MPI_Comm comm;
    int size; /* of this rank's part */
    Objective *objective;
    void *data;
    float *x, *gradient;
    double value;
    double scale; /* the first guess of the inverse Hessian */
    int evaluations;
    int pair_count;
    BfgsPair pairs[BFGS_MEMORY + 1]; /* the newest first, and then spare ones */
    float *storage;
} Bfgs;

/* x starts as zeros, for the caller to fill before bfgs_restart. */
PetscErrorCode bfgs_init(Bfgs *bfgs, MPI_Comm comm, int size, Objective *objective, void *data);
PetscErrorCode bfgs_clear(Bfgs *bfgs);

/* Forgets the past, and evaluates at x. */
PetscErrorCode bfgs_restart(Bfgs *bfgs);

/* If it has moved, the last evaluation was at the new x. */
PetscErrorCode bfgs_step(Bfgs *bfgs, bool *moved);

#endif
