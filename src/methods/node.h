/* One node of the lattice in, one outcome out. */
#ifndef CONELYAP_METHODS_NODE_H
#define CONELYAP_METHODS_NODE_H

#include <petscsys.h>

#include "model/system.h"

typedef enum { METHOD_RAYS, METHOD_LP, METHOD_SOS, METHOD_LIFTED } Method;

/* What a node looks for: a Lyapunov function, or a witness of instability. */
typedef enum { GOAL_STABLE, GOAL_UNSTABLE } Goal;

/* Plain data. The node of METHOD_RAYS has GOAL_UNSTABLE and zeros. */
typedef struct {
    Method method;
    Goal goal;
    int r;
    int degree;
    int depth;
    bool uniform; /* lp: write every row of the uniform partition */
} Node;

typedef enum {
    NODE_PROVED,     /* the checker accepted its certificate */
    NODE_INFEASIBLE, /* nothing at this node; a deeper one may succeed */
    NODE_RULED_OUT,  /* numerically, no function of this goal, r and degree exists at any depth or by any method;
                      * from METHOD_RAYS, no function at all */
    NODE_FAILED,     /* the arithmetic broke down, which says nothing about the node */
    NODE_TOO_LARGE,  /* it would pass the memory limit */
    NODE_STOPPED,    /* Group.must_stop said so */
} NodeStatus;

/* What simulation suggests. It orders the lattice and proves nothing. */
typedef enum { TREND_UNCLEAR, TREND_DECAYS, TREND_GROWS } Trend;

/* Plain data but for the certificate, which only the first rank of the group holds. */
typedef struct {
    NodeStatus status;
    Trend trend;         /* set by METHOD_RAYS */
    double margin;       /* reached; NAN when there is none */
    double margin_bound; /* the best margin is at most this; NAN when unknown */
    long long rows;      /* the size of the last optimisation problem */
    long long unknowns;
    long long cells; /* lp */
    int iterations;  /* of the interior-point method, in all */
    char note[200];  /* a reason for a person, or empty */
    json_t *certificate;
} Outcome;

/* An outcome counts as failed until a method concludes otherwise. */
static inline Outcome outcome_of_nothing(void)
{
    return (Outcome){.status = NODE_FAILED, .margin = NAN, .margin_bound = NAN};
}

/* The ranks that work on a node, and their terms. */
typedef struct {
    MPI_Comm comm;
    const System *system;
    double memory_limit;           /* bytes per rank */
    bool converge;                 /* find the best margin, although a proof needs no optimum */
    bool (*must_stop)(void *data); /* this rank's view; not collective, cheap, and true for good once true */
    void *data;
} Group;

static inline bool group_must_stop(const Group *group)
{
    return group->must_stop && group->must_stop(group->data);
}

typedef struct {
    double seconds; /* on one core, roughly; may be infinite */
    double bytes;   /* per rank */
} Estimate;

/* Whether the node can exist for the system: for instance, no odd degree is positive on a line. */
bool node_applies(const Node *node, const System *system);

/* From counts alone, in microseconds: it builds and enumerates nothing. */
Estimate node_estimate(const Node *node, const System *system, int group_size);

/* The same in one process when h is given. */
Estimate node_estimate_for_candidate(const Node *node, const System *system);

/* Solves the node, and has the checker decide on what it finds. Collective. */
PetscErrorCode node_run(const Node *node, const Group *group, Outcome *outcome);

/* Writes the node's optimisation problem to the stream: MPS for lp, sparse SDPA otherwise. For one process. */
PetscErrorCode node_export(const Node *node, const Group *group, FILE *stream, Error *error);

#endif
