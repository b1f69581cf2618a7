/* The inside of a ConicProblem, for this folder only.
 *
 * A rank's variables form one vector: its scalars, then each block in full by columns, then the free variables.
 * Every rank keeps a copy of the shared rows and free variables, and the copies always agree. */
#ifndef CONELYAP_CONIC_DATA_H
#define CONELYAP_CONIC_DATA_H

#include <petscmat.h>
#include <stdbool.h>

#include "conic/columns.h"

typedef struct {
    PetscInt order;
    PetscInt offset; /* of its first entry among the variables */
} Block;

typedef struct Additions Additions;
typedef struct ConicProblem ConicProblem;

struct ConicProblem {
    MPI_Comm comm;
    PetscMPIInt rank, ranks;
    PetscInt shared_rows, rows;
    PetscInt shared_free, free;
    PetscInt scalars, block_count, largest_order;
    PetscInt cone_size; /* the variables before the free ones */
    PetscInt size;      /* all variables */
    Block *blocks;
    double *cost;
    double *rhs;
    Columns columns;      /* one for each variable */
    Additions *additions; /* NULL once assembled */

    Mat transposed; /* [A B]' on the communicator; this rank's rows are the arrays of `columns` */
    Vec variable_view, row_view;
    PetscInt *no_entries;
};

/* Wraps the finished columns in the PETSc matrix, without a copy. Collective. */
PetscErrorCode problem_create_matrix(ConicProblem *problem);

/* out = [A B] x. Collective. */
PetscErrorCode problem_multiply(const ConicProblem *problem, const double *x, double *out);

/* out = [A B]' y. Collective. */
PetscErrorCode problem_multiply_transposed(const ConicProblem *problem, const double *y, double *out);

/* Combines the values of all ranks in place. Collective. */
PetscErrorCode problem_combine(const ConicProblem *problem, MPI_Op operation, PetscInt count, double *values);

#endif
