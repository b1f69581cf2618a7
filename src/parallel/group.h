/* The ranks that work on a node, and their terms. */
#ifndef CONELYAP_PARALLEL_GROUP_H
#define CONELYAP_PARALLEL_GROUP_H

#include <math.h>
#include <mpi.h>

#include "model/system.h"

enum { BOX_MOST_RANGES = 16 };

typedef enum { SOLVER_AUTO, SOLVER_IPM, SOLVER_FIRST_ORDER } Solver;

/* The states that the user cares about, in the user's coordinates. A single range serves for all states. */
typedef struct {
    int count; /* 0 for no box */
    double low[BOX_MOST_RANGES];
    double high[BOX_MOST_RANGES];
} StateBox;

/* True when there is no box. */
static inline bool box_contains_state(const StateBox *box, const double *x, int n)
{
    for (int i = 0; i < n && box->count; i++)
        if (x[i] < box->low[i % box->count] || x[i] > box->high[i % box->count])
            return false;
    return true;
}

/* How far the box reaches from a value of one state. */
static inline double box_reach(const StateBox *box, int state, double from)
{
    return fmax(box->high[state % box->count] - from, from - box->low[state % box->count]);
}

/* What a search asks of one node. Plain data, and all zeros ask nothing. */
typedef struct {
    Solver solver;
    StateBox box;   /* of --enlarge */
    double seconds; /* after which the node is stopped; 0 for no limit */
    bool has_rival; /* a region is proved already, and a smaller one is not worth its proof */
    double rival_log_volume;
} NodeTerms;

typedef struct {
    MPI_Comm comm;
    const System *system;
    double memory_limit;    /* bytes per rank */
    bool converge;          /* find the best margin, although a proof needs no optimum */
    bool every_mode;        /* an instability function must serve for all modes, and not only for one blend */
    const int *mode_groups; /* or a piecewise one for all modes of the group that it chooses; NULL for no groups */
    bool (*must_stop)(void *data); /* this rank's view; not collective, cheap, and true for good once true */
    void *data;
    NodeTerms terms;
    void (*progress)(void *data, const char *text); /* may be NULL */
} Group;

/* False without a group. */
static inline bool group_must_stop(const Group *group)
{
    return group && group->must_stop && group->must_stop(group->data);
}

/* Tells the user how far a long node has come, in a few words. For the first rank, about once a second at most. */
static inline void group_tell(const Group *group, const char *text)
{
    if (group && group->progress)
        group->progress(group->data, text);
}

#endif
