/* The Newton matrix M_rs = <A_r, X A_s W> of a BlockProblem, as a distributed PETSc matrix. Every call is collective.
 */
#ifndef CONELYAP_CONIC_BLOCKS_NEWTON_H
#define CONELYAP_CONIC_BLOCKS_NEWTON_H

#include <petscmat.h>

#include "conic/blocks.h"

typedef struct {
    const BlockProblem *problem;
    Mat matrix;      /* its upper triangle */
    Columns touched; /* the equations of each block, without values */
    PetscInt *local; /* for each entry of the problem's columns, the place of its equation among the block's */
    size_t pairs;    /* the sum over the blocks of the triangles of their equations */
    double *values, *work;
} BlocksNewton;

/* Lists what each block touches, and counts the pairs. Not collective. */
PetscErrorCode blocks_newton_init(BlocksNewton *newton, const BlockProblem *problem);

PetscErrorCode blocks_newton_allocate(BlocksNewton *newton);

/* Sets the matrix, with its diagonal enlarged by the relative shift. */
PetscErrorCode blocks_newton_assemble(BlocksNewton *newton, const double *x, const double *w, double shift);

PetscErrorCode blocks_newton_clear(BlocksNewton *newton);

#endif
