/* A primal-dual interior-point method. The caller drives it step by step, and may stop when it has seen enough. */
#ifndef CONELYAP_CONIC_SOLVER_H
#define CONELYAP_CONIC_SOLVER_H

#include "conic/problem.h"

typedef struct ConicSolver ConicSolver;

typedef enum {
    CONIC_RUNNING,
    CONIC_OPTIMAL,
    CONIC_PRIMAL_INFEASIBLE,
    CONIC_DUAL_INFEASIBLE,
    CONIC_STALLED, /* a numerical breakdown or too many steps; the last good iterate is kept */
} ConicStatus;

/* The same on every rank, the times aside. All in the units of the problem as it was given. */
typedef struct {
    ConicStatus status;
    int iterations;
    double primal_objective;
    double dual_objective;
    double primal_residual;  /* the largest entry of b - A(X) - B u */
    double dual_residual;    /* the largest entry of C - A'(y) - Z and of d - B'y */
    double error;            /* the largest of the relative gap and residuals, which the tolerance bounds */
    double assembly_seconds; /* these three since the solver was created */
    double factorisation_seconds;
    double other_seconds;
} ConicProgress;

typedef struct {
    double tolerance;    /* on the relative gap and residuals; 0 for 1e-8 */
    double primal_start; /* X starts as this multiple of the identity; 0 to choose it from the data */
    double dual_start;   /* likewise Z */
} ConicOptions;

/* Collective. The problem must be assembled, and outlive the solver. */
PetscErrorCode conic_solver_create(ConicProblem *problem, const ConicOptions *options, ConicSolver **solver);
PetscErrorCode conic_solver_destroy(ConicSolver **solver);

/* One predictor-corrector step. Collective. Numerical trouble is a status, never an error. */
PetscErrorCode conic_solver_step(ConicSolver *solver, ConicProgress *progress);

/* The iterate, in this rank's numbering. Not collective; valid until the next step. */
double conic_solver_dual(const ConicSolver *solver, PetscInt row);
double conic_solver_free(const ConicSolver *solver, PetscInt variable);
double conic_solver_scalar(const ConicSolver *solver, PetscInt scalar);
const double *conic_solver_block(const ConicSolver *solver, PetscInt block);  /* full, order by order */
double conic_solver_scalar_slack(const ConicSolver *solver, PetscInt scalar); /* the same of Z = C - A'(y) */
const double *conic_solver_block_slack(const ConicSolver *solver, PetscInt block);

#endif
