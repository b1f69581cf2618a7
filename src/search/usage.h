/* What a rank may use, and what it has used. */
#ifndef CONELYAP_SEARCH_USAGE_H
#define CONELYAP_SEARCH_USAGE_H

#include "parallel/phases.h"

typedef struct {
    double phases[PHASE_COUNT]; /* seconds */
    double peak_memory;         /* resident bytes */
} Usage;

/* This process's usage. Phases count from an earlier reading, or from its start if `since` is NULL. */
Usage usage_read(const Usage *since);

/* What `ulimit -v` and `ulimit -d` leave for a node in this process; infinite without them. */
double usage_process_memory(void);

/* The memory that every rank can count on, from that, the machines and their control groups. Collective. */
PetscErrorCode usage_fair_memory(MPI_Comm comm, double *bytes);

#endif
