/* conelyap: the search for a proof, on the caller's communicator. */
#ifndef CONELYAP_CONELYAP_H
#define CONELYAP_CONELYAP_H

#include <mpi.h>

#include "conelyap/checker.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Searches as `conelyap solve` does. Collective on `comm`, and for one thread of a process at a time.
 *
 * `system` and `options` are read on rank 0 of `comm` only. The options are those of the command without their dashes,
 * and end with NULL, as in {"method=lp", "degree=2:6", "all", NULL}; NULL stands for none.
 *
 * Every rank gets the status, the error and the verdict. Rank 0 gets the result, which may be large, and the others
 * get NULL. `verdict` and `result` may each be NULL. With "expect" unmet, both still come, with CONELYAP_REJECTED.
 *
 * MPI must be running. PETSc and SLEPc are used if they run, and otherwise are started for this call alone. */
CONELYAP_API conelyap_status conelyap_solve(conelyap_verdict *verdict, conelyap_result **result, MPI_Comm comm,
                                            const conelyap_system *system, const char *const *options,
                                            conelyap_error *error);

#ifdef __cplusplus
}
#endif

#endif
