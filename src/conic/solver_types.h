/* What the interior-point method is told, and what it tells. */
#ifndef CONELYAP_CONIC_SOLVER_TYPES_H
#define CONELYAP_CONIC_SOLVER_TYPES_H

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

#endif
