/* The LP of a piecewise function:  maximise t <= 1  subject to  row >= t  for each row of the table.
 *
 * The coefficients of a Lyapunov function are at least 1, and an instability function is at most -1 at its anchor.
 * So a fan without a function has a negative margin, and the dual solution shows which simplices are to blame. */
#ifndef CONELYAP_METHODS_PIECES_PROGRAM_H
#define CONELYAP_METHODS_PIECES_PROGRAM_H

#include "methods/node.h"
#include "methods/pieces/table.h"

/* All zeros is ready to be cleared. */
typedef struct {
    Table table;
    slong coefficients;   /* the first unknowns */
    const double *anchor; /* per coefficient, its weight in the value there; NULL for a Lyapunov function */
    double *unknowns;
    double *blame; /* per simplex, the dual weight of its rows */
    bool solved;   /* the coefficients are whole numbers that meet every inequality strictly */
} Program;

/* For numbered pieces; `modes` is as for pieces_mode_counts. */
PetscErrorCode program_init(Program *program, const Mesh *mesh, const int *modes, const double *anchor,
                            const Group *group);
void program_clear(Program *program);

/* Adds to the outcome's counts, and sets its margin. For one process. */
PetscErrorCode program_solve(Program *program, const Group *group, Outcome *outcome);

#endif
