/* The part of a lattice that each cell of a map, or each trial of a rate, may climb. */
#ifndef CONELYAP_SEARCH_MAPS_LADDER_H
#define CONELYAP_SEARCH_MAPS_LADDER_H

#include "search/settings.h"

enum { MOST_RUNGS = 64 };

typedef struct {
    Node node;
    double seconds; /* estimated */
    char name[96];
} Rung;

/* For one goal, in the lattice's order. */
typedef struct {
    int count;
    Rung rungs[MOST_RUNGS];
} Ladder;

/* Which nodes may be rungs, and how many. A range that the user gave lifts both limits. */
typedef struct {
    Goal goal;
    bool (*suits)(const Node *node); /* NULL for all but rays and regions */
    double seconds;                  /* the estimates may add up to this, */
    double first_rungs;              /* or to this many times that of the first */
} LadderTerms;

/* lp, sos or lifted */
bool node_is_of_forms(const Node *node);

bool ladder_init(Ladder *ladder, const System *system, const Settings *settings, LadderTerms terms, Error *error);

/* The rungs, as bits, that are not worth trying once this one has ended so. */
uint64_t ladder_settled(const Ladder *ladder, int rung, NodeStatus status);

/* The terms of a rung's node, whose time is bounded however wrong its estimate. */
NodeTerms ladder_terms(const Rung *rung, const Settings *settings);

#endif
