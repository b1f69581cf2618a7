/* Work that may run out of memory without ending the process. */
#ifndef CONELYAP_PARALLEL_MEMORY_H
#define CONELYAP_PARALLEL_MEMORY_H

#include <petscsys.h>

#include "model/error.h"

/* OpenBLAS maps a buffer at its first large product, and tries for ever if it cannot. So under `ulimit -v` or `-d` this
 * makes it do so at once, or fails. For the start of the program. */
bool memory_prepare(Error *error);

/* Takes over the allocations of FLINT, GMP, Jansson and PETSc, once PETSc has started. For the program alone: a library
 * must leave them to its caller. */
void memory_intercept(void);

/* Runs the work, and returns its code. If an intercepted allocation fails, the work is abandoned where it stands, and
 * the code is PETSC_ERR_MEM. PETSc's large blocks are then freed. The rest is lost, but for a reserve that is enough to
 * write a result. */
PetscErrorCode memory_attempt(PetscErrorCode (*work)(void *data), void *data);

/* The size of the allocation that ended the last attempt, or 0 if that is not known. */
double memory_refused(void);

#endif
