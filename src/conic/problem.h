/* A conic program, spread over the ranks of a communicator:
 *
 *   primal   minimise <C, X> + d'u   subject to   A(X) + B u = b,   X in K,   u free
 *   dual     maximise b'y            subject to   C - A'(y) in K,   B'y = d
 *
 * K is a product of semidefinite blocks and nonnegative scalars. Each of these belongs to the rank that adds it.
 *
 * Rows and free variables are shared or private. The shared ones have the numbers from 0, the same on every rank.
 * A private one has a number after those, which means something only on the rank that added it, and only that rank's
 * variables touch it. So a tall LP is a few shared rows and many scalars, and an arrow is many private rows joined
 * by shared free variables. Values given twice, by one rank or by several, add up. */
#ifndef CONELYAP_CONIC_PROBLEM_H
#define CONELYAP_CONIC_PROBLEM_H

#include <petscsys.h>

typedef struct ConicProblem ConicProblem;

/* In place of a row: the objective. */
enum { CONIC_COST = -1 };

/* Collective. */
PetscErrorCode conic_problem_create(MPI_Comm comm, PetscInt shared_rows, PetscInt shared_free, ConicProblem **problem);
PetscErrorCode conic_problem_destroy(ConicProblem **problem);

/* Private rows and free variables, numbered from *first on. */
PetscErrorCode conic_add_rows(ConicProblem *problem, PetscInt count, PetscInt *first);
PetscErrorCode conic_add_free(ConicProblem *problem, PetscInt count, PetscInt *first);

PetscErrorCode conic_add_rhs(ConicProblem *problem, PetscInt row, double value);
PetscErrorCode conic_add_free_entry(ConicProblem *problem, PetscInt row, PetscInt variable, double value);

/* A nonnegative scalar with its whole column. Scalars are numbered from 0 on each rank; `scalar` may be NULL. */
PetscErrorCode conic_add_scalar(ConicProblem *problem, double cost, PetscInt count, const PetscInt rows[],
                                const double values[], PetscInt *scalar);

/* A semidefinite block. Blocks are numbered from 0 on each rank. */
PetscErrorCode conic_add_block(ConicProblem *problem, PetscInt order, PetscInt *block);

/* Adds the value to entry (i, j) of the row's symmetric matrix, and to (j, i) with it. */
PetscErrorCode conic_add_block_entry(ConicProblem *problem, PetscInt row, PetscInt block, PetscInt i, PetscInt j,
                                     double value);

/* Ends the additions and builds the PETSc matrices. Collective. */
PetscErrorCode conic_problem_assemble(ConicProblem *problem);

#endif
