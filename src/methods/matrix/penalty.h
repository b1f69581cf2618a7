/* How far a dense quadratic function is from a proof. Each form S, which is P or that of a mode, is to be
 *
 *   S = L L' + H'N H + margin I + (terms that cannot be negative),
 *
 * and the penalty is half the sum of the squares of what is left. Its variables are P, the multipliers b and the
 * weights N, which the ranks share out entry by entry, and the square matrices L, of which each rank has some columns.
 * Matrices are stored by columns, in balanced units. */
#ifndef CONELYAP_METHODS_MATRIX_PENALTY_H
#define CONELYAP_METHODS_MATRIX_PENALTY_H

#include "methods/matrix/job.h"

/* This rank's part of some columns. */
typedef struct {
    int first, count;
} Slab;

typedef struct {
    PetscInt mode;               /* or POSITIVITY */
    int order;                   /* of S */
    int guards;                  /* the order of N; 0 when signs do its work */
    size_t multipliers, weights; /* where b and N are among the shared variables */
    size_t factor;               /* where its columns of L are among this rank's variables */
    float *G, *FG, *H;           /* the velocity is G z, and the guards are H z */
    float *residual;             /* what was left of it at the last evaluation */
} Form;

typedef struct {
    const Job *job;
    double margin;
    int form_count;
    Form *forms;
    int size;             /* of this rank's variables, of which the first are its part of the shared ones */
    int *counts, *starts; /* of those parts */
    size_t shared_size;
    float *shared, *slopes; /* all shared variables, P first, and this rank's terms of their gradient */
    float *work;
} Penalty;

/* The floats that a rank needs for `forms` modes, with `copies` vectors of its variables. */
double penalty_floats(double n, double m, double modes, bool by_signs, int ranks, int copies);

PetscErrorCode penalty_init(Penalty *penalty, const Job *job, double margin);
PetscErrorCode penalty_clear(Penalty *penalty);

/* Fills this rank's variables, which are zeros, with a start. */
void penalty_start(float *x, const Penalty *penalty);

/* An Objective. Collective. */
PetscErrorCode penalty_evaluate(void *data, const float *x, float *gradient, double *value);

/* After an evaluation at x, drops the weights that may not be negative, and adds L L' to the lower triangle of each
 * residual. Collective. */
PetscErrorCode penalty_finish(const Penalty *penalty, const float *x);

#endif
