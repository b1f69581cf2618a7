/* The Newton matrix [M B; B' 0], with M_kl = <A_k, X A_l inv(Z)>, is a sum of dense fronts. Its unknowns are the rows
 * and, numbered after them, the free variables.
 *
 * A front gathers some blocks and scalars with the unknowns that they touch. Its pivots come first: private rows that
 * no other front touches, which a Cholesky factorisation eliminates. The rest are its border, and go on to MUMPS. */
#ifndef CONELYAP_CONIC_FRONT_H
#define CONELYAP_CONIC_FRONT_H

#include "conic/team.h"

/* Entries (i, j) and (j, i) of one row's matrix. The value is halved when i = j. */
typedef struct {
    int position; /* of the row in the front */
    int i, j;
    double value;
} Term;

typedef struct {
    Block block;
    PetscInt first, end; /* its terms, which rise by position */
} Piece;

/* An entry of B in a pivot's row. */
typedef struct {
    int pivot, position;
    double value;
} Coupling;

typedef struct {
    Team team; /* shares the columns; the blocks, scalars and unknowns are its owner's */
    int pivots, size;
    PetscInt *unknowns; /* by position; on the owner */
    PetscInt *reach;    /* of each pivot: its column of the factor is zero from this position on */

    Columns scalars;     /* indexed by position */
    PetscInt *variables; /* of the scalars; NULL when `scalars` is borrowed from the problem */
    PetscInt piece_count, term_count, coupling_count;
    Piece *pieces;
    Term *terms;
    Coupling *couplings;
    PetscInt cone_size; /* the owner's */

    double *factor;  /* this rank's panels of the pivots' columns */
    double *partial; /* a right-hand side between the forward and the backward solve */
    double shift;    /* the relative regularisation that the pivots last needed */
} Front;

/* The point at which the Newton matrix is taken. */
typedef struct {
    const double *x;
    const double *z_inverse;
} Weights;

/* Gives the front to every rank of its team; the others pass one that is empty but for the team. Collective. */
PetscErrorCode front_share(Front *front);

PetscErrorCode front_allocate(Front *front);
PetscErrorCode front_clear(Front *front);

/* Floating-point operations of the elimination. */
double front_cost(const Front *front);

/* Points columns[j], for each pivot j, to where column j would have its entry 0, or to NULL if another rank has it.
 * Zeroes this rank's columns. */
void front_reset(Front *front, double **columns);

/* Factors the pivots' columns and subtracts their share from `border`, a square of which the owner gets the lower
 * triangle. Collective on the team. */
PetscErrorCode front_eliminate(Front *front, double *border, bool *definite);

/* The two halves of a solve, on the owner's vector of all unknowns. Collective on the team. */
PetscErrorCode front_forward(Front *front, double *vector);
PetscErrorCode front_backward(Front *front, double *vector);

#endif
