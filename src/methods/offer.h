/* What a method tells the lattice about itself: a row of the table in methods.c. */
#ifndef CONELYAP_METHODS_OFFER_H
#define CONELYAP_METHODS_OFFER_H

#include "methods/node.h"

/* Both ends belong to it. */
typedef struct {
    int low;
    int high;
    bool given; /* by the user; otherwise it holds the default */
} Range;

typedef struct Offer Offer;

/* A method's turn to name its nodes. The lattice drops those outside a range that the user gave. */
struct Offer {
    const System *system; /* the core, for a method that works on it */
    Range r;
    Range degree;
    Range depth; /* has no default */
    bool named;  /* by --method, so the method should offer something even where `auto` would not use it */
    bool uniform;
    Solver solver;
    bool enlarge;
    void (*add)(const Offer *offer, const Node *node, double weight);
    void *data;
};

/* Nodes run in the order of their estimated time times their weight: 1 for a node as likely to succeed as a quadratic
 * V, and more for a longer shot. */
static inline void offer_node(const Offer *offer, Node node, double weight)
{
    offer->add(offer, &node, weight);
}

/* What a method seeks decides what the lattice makes of its outcomes. In every family NODE_INFEASIBLE settles the
 * shallower nodes of the same method, goal, variant, r and degree, and NODE_RULED_OUT all depths. */
typedef enum {
    FAMILY_RAYS,        /* they look at the flow, and guide the others */
    FAMILY_FORMS,       /* h / |x|^2r for the lowest-degree part; NODE_RULED_OUT carries to all methods of the family */
    FAMILY_POLYNOMIALS, /* of mixed degree, for the whole field; they go on for `global` after a local proof */
    FAMILY_PIECEWISE,   /* anything else; its V yields to one of FAMILY_FORMS, and a given range leaves it out */
    FAMILY_REGIONS,     /* V chosen for the size of its region, once nothing has proved `global` */
} MethodFamily;

typedef struct {
    MethodFamily family;
    bool on_core;                /* if the system has a core it is given that, and its certificate is carried over */
    const char *const *variants; /* a short word for each Node.variant, ending with NULL; or NULL */
    void (*offer)(const Offer *offer);
    Estimate (*estimate)(const Node *node, const System *system, int group_size); /* in microseconds */

    /* The outcome starts as outcome_of_nothing(). Proofs go through submit_to_checker on the first rank. Collective,
     * unless `alone` is set: then only the first rank calls it, with a group of its own. */
    PetscErrorCode (*run)(const Node *node, const Group *group, Outcome *outcome);
    bool alone;
    bool varies; /* it may take many times its estimate and still succeed, so its first turn is longer */
    bool fitful; /* it tends to succeed at once or not at all, so the time that it has spent counts more against it */

    /* FAMILY_POLYNOMIALS: whether the node can give a local proof, so that a diverging trajectory does not rule it out.
     * NULL if none can. */
    bool (*may_be_local)(const Node *node);
} MethodRow;

#endif
