#ifndef CONELYAP_PARALLEL_GROUP_H
#define CONELYAP_PARALLEL_GROUP_H

#include <mpi.h>

#include "model/system.h"

/* The ranks that work on a node, and their terms. */
typedef struct {
    MPI_Comm comm;
    const System *system;
    double memory_limit;           /* bytes per rank */
    bool converge;                 /* find the best margin, although a proof needs no optimum */
    bool (*must_stop)(void *data); /* this rank's view; not collective, cheap, and true for good once true */
    void *data;
} Group;

/* False without a group. */
static inline bool group_must_stop(const Group *group)
{
    return group && group->must_stop && group->must_stop(group->data);
}

#endif
