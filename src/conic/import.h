/* An SDPA file as a conic problem. The file's dual becomes the primal, with C = -F_0, A_k = F_k and b = c, so that the
 * file's optimum is the negative of the problem's. */
#ifndef CONELYAP_CONIC_IMPORT_H
#define CONELYAP_CONIC_IMPORT_H

#include "conic/problem.h"
#include "conic/sdpa.h"

/* Every rank passes the same file, and keeps its share of the blocks. The problem comes assembled. Collective. */
PetscErrorCode conic_import_sdpa(MPI_Comm comm, const Sdpa *sdpa, ConicProblem **problem);

/* What the import gives to this rank. rows[k - 1] is the row of F_k, or -1 if another rank answers for it. `cones`
 * gets the first entry of each block and scalar in their order, and then NULL; entry_count + 1 places are enough. */
PetscErrorCode conic_sdpa_share(MPI_Comm comm, const Sdpa *sdpa, PetscInt rows[], const SdpaEntry *cones[]);

/* Roughly the least memory that solving it takes, over all ranks. */
PetscErrorCode conic_sdpa_bytes(const Sdpa *sdpa, double *bytes);

#endif
