/* The inside of a ConicSolver, for this folder only. */
#ifndef CONELYAP_CONIC_STATE_H
#define CONELYAP_CONIC_STATE_H

#include "conic/newton.h"
#include "conic/scaling.h"

/* An iterate or a direction. x and z are laid out as in data.h; an iterate's z is zero at the free variables. */
typedef struct {
    double *x, *y, *z;
} Point;

enum { PRIMAL, DUAL };

/* What a full step is to achieve. */
typedef struct {
    double mu;         /* X Z = mu I */
    double removed[2]; /* this part of each residual */
    bool second_order; /* whether to allow for the predictor's dX dZ */
} Target;

struct ConicSolver {
    const ConicProblem *problem;
    ConicOptions options; /* with nothing left open */
    Scale scale;
    Timing timing;
    Newton *newton;
    double shift; /* the relative regularisation of the Newton matrix */
    bool centres; /* whether Gondzio's correctors pay */
    double *memory;

    Point point;
    double *x_factors, *z_factors, *z_inverse;
    double *primal_residual, *dual_residual;
    double gap; /* <X, Z> */
    ConicProgress progress;
    double ray_errors[2]; /* of X and of y, each as a proof that the other side is infeasible */
    double best_merit;
    int restarts;
    int short_steps; /* in a row */
    int idle_steps;  /* since the merit last fell */

    Target target;
    Point direction;
    Point kept;       /* the direction before the last centring */
    double *affine;   /* the predictor's dX before dy is known */
    double *unknowns; /* of the Newton system */
    double *spare;    /* as long as x */
    double *work;     /* for cones.h */
};

/* The direction towards the optimum. Collective. */
PetscErrorCode direction_predict(ConicSolver *solver);

/* The direction towards the target; the second order needs the predictor to be still there. `error` is what it misses
 * of the linear equations, relative to what may be missed. Collective. */
PetscErrorCode direction_correct(ConicSolver *solver, Target target, double *error);

/* Gondzio's corrector: changes the direction so that steps of these lengths would leave the products X Z near mu.
 * `error` comes in as that of the direction so far. Collective. */
PetscErrorCode direction_centre(ConicSolver *solver, const double lengths[2], double *error);

/* Takes back the last centring. */
void direction_restore(ConicSolver *solver);

/* Moves the point, unless the arithmetic has broken down. Collective. */
PetscErrorCode step_take(ConicSolver *solver, bool *moved);

/* Sets the residuals, the gap and the progress from the point. Collective. */
PetscErrorCode progress_update(ConicSolver *solver);

/* Sets the last status when no further step is possible. */
void progress_give_up(ConicSolver *solver);

#endif
