/* An assembled problem of one process, written for other solvers. The caller checks the stream for write errors. */
#ifndef CONELYAP_CONIC_EXPORT_H
#define CONELYAP_CONIC_EXPORT_H

#include <stdio.h>

#include "conic/problem.h"

/* The dual of a problem without blocks, in free MPS: minimise -b'y subject to A'y <= c and B'y = d, with y free.
 * The file's optimum is the NEGATIVE of the problem's. */
PetscErrorCode conic_write_mps(const ConicProblem *problem, FILE *stream);

/* The primal as a linear matrix inequality, in the sparse SDPA format. Each row is solved for one variable, and the
 * others become the file's unknowns, so that no free variable is split. The file's optimum EQUALS the problem's, and
 * its primal is the problem's primal. */
PetscErrorCode conic_write_sdpa(const ConicProblem *problem, FILE *stream);

#endif
