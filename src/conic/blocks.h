/* Equations  A(X) = b  on very many small semidefinite blocks, spread over the ranks of a communicator. */
#ifndef CONELYAP_CONIC_BLOCKS_H
#define CONELYAP_CONIC_BLOCKS_H

#include <stdio.h>

#include "conic/columns.h"

/* This rank's part, which is only borrowed. Its variables are the packed entries of its blocks, as in small.h, and a
 * scalar is a block of order 1. Any block may touch any equation. Those are numbered through the ranks in turn. */
typedef struct {
    MPI_Comm comm;
    PetscInt block_count;
    const PetscInt *orders;
    Columns columns; /* one for each variable */
    PetscInt rows;   /* that this rank owns */
    const double *rhs;
} BlockProblem;

/* Writes "maximise -trace(X) subject to A(X + I) = b, X semidefinite" as the dual side of an SDPA file. For a problem
 * that one rank holds. */
PetscErrorCode blocks_write_sdpa(const BlockProblem *problem, FILE *stream);

#endif
