/* The primal's equations and objective under sparse Gauss-Jordan elimination, for a problem of one process. Variables
 * are numbered as in data.h; those above a block's diagonal do not occur, and one more stands for the constant 1. */
#ifndef CONELYAP_CONIC_TABLEAU_H
#define CONELYAP_CONIC_TABLEAU_H

#include "conic/data.h"

enum { NO_PIVOT = -1 };

/* By rising index. */
typedef struct {
    PetscInt count, room;
    PetscInt *index;
    double *value;
} SparseVector;

typedef struct {
    const ConicProblem *problem;
    PetscInt one;       /* the constant's number */
    PetscInt objective; /* the last row's number; the others equal 0 */
    SparseVector *rows; /* a solved row has -1 at its pivot, which no other row has: the rest of it equals the pivot */
    SparseVector *holders; /* of each variable: indices only, unsorted, of all rows that ever held it */
    PetscInt *pivots;      /* of each row */
    PetscInt *solved_by;   /* of each variable: its row, or NO_PIVOT */
} Tableau;

PetscErrorCode tableau_init(Tableau *tableau, const ConicProblem *problem);
PetscErrorCode tableau_clear(Tableau *tableau);

double tableau_entry(const Tableau *tableau, PetscInt row, PetscInt variable);

/* Solves each row for some variable. A row that depends on the others is left with at most its constant. */
PetscErrorCode tableau_solve_rows(Tableau *tableau);

#endif
