/* A whole search: a job in, a result out. */
#ifndef CONELYAP_SEARCH_SEARCH_H
#define CONELYAP_SEARCH_SEARCH_H

#include "search/job.h"

/* Collective, on a communicator without other messages in flight. An error that a rank brings along ends it at once.
 * All ranks leave with the same error. */
PetscErrorCode search_run(MPI_Comm comm, const Job *asked, Error *error);

#endif
