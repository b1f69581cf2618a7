/* An iterate for an imported SDPA file, kept in the file's own numbering. */
#ifndef CONELYAP_CONIC_SOLUTION_H
#define CONELYAP_CONIC_SOLUTION_H

#include "conic/sdpa.h"
#include "conic/solver.h"

typedef struct SdpaSolution SdpaSolution;

/* For the problem that conic_import_sdpa made on this communicator. The file need not outlive it. */
PetscErrorCode sdpa_solution_create(MPI_Comm comm, const Sdpa *sdpa, SdpaSolution **solution);
PetscErrorCode sdpa_solution_destroy(SdpaSolution **solution);

/* Copies this rank's part of the solver's iterate. */
PetscErrorCode sdpa_solution_keep(SdpaSolution *solution, const ConicSolver *solver);

/* Writes CSDP's layout: a line with the file's x, then "MATRIX BLOCK I J VALUE" for the nonzero upper triangles of
 * the slack x_1 F_1 + ... - F_0 (matrix 1) and of Y (matrix 2). Only the first rank's stream is used. Collective. */
PetscErrorCode sdpa_solution_write(const SdpaSolution *solution, FILE *stream);

#endif
