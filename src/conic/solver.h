/* A primal-dual interior-point method. The caller drives it step by step, and may stop when it has seen enough. */
#ifndef CONELYAP_CONIC_SOLVER_H
#define CONELYAP_CONIC_SOLVER_H

#include "conic/problem.h"
#include "conic/solver_types.h"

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
