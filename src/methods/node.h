/* What every method speaks of: a node of the lattice, the group that works on it, and its outcome. */
#ifndef CONELYAP_METHODS_NODE_H
#define CONELYAP_METHODS_NODE_H

#include <petscsys.h>

#include "flow/trend.h"
#include "parallel/group.h"

#pragma GCC diagnostic ignored "-Wmissing-field-initializers"

/* Each has a row in methods.c and a name in search/names.c. */
typedef enum {
    METHOD_RAYS,
    METHOD_LP,
    METHOD_SOS,
    METHOD_LIFTED,
    METHOD_DIRECT,
    METHOD_DENSE,
    METHOD_SPARSE,
    METHOD_SHAPED,
    METHOD_PIECES,
    METHOD_SCHEDULE,
    METHOD_REGION,
    METHOD_SURVEY,
    METHOD_COUNT,
} Method;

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
    int variant;  /* the method's own: an index into its MethodRow.variants */
} Node;

typedef enum {
    NODE_PROVED,     /* the checker accepted its certificate */
    NODE_INFEASIBLE, /* nothing at this node; a deeper one may succeed */
    NODE_RULED_OUT,  /* numerically, no function of this goal, r and degree exists at any depth or by any method;
                      * from METHOD_RAYS, no homogeneous function at all */
    NODE_FAILED,     /* the arithmetic broke down, which says nothing about the node */
    NODE_TOO_LARGE,  /* it would pass the memory limit */
    NODE_STOPPED,    /* Group.must_stop said so */
} NodeStatus;

/* Plain data but for the certificate, which only the first rank of the group holds. */
typedef struct {
    NodeStatus status;
    bool overran;        /* it was stopped by NodeTerms.seconds */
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

typedef struct {
    double seconds; /* on one core, roughly; may be infinite */
    double bytes;   /* per rank */
} Estimate;

#endif
