/* The state of a search, which order.c, policy.c and lattice.c share. */
#ifndef CONELYAP_SEARCH_ENTRY_H
#define CONELYAP_SEARCH_ENTRY_H

#include "search/settings.h"

typedef enum {
    ENTRY_WAITING,
    ENTRY_RUNNING,
    ENTRY_ENDED,     /* see its outcome */
    ENTRY_PRUNED,    /* another node's outcome settles it */
    ENTRY_TOO_LARGE, /* by its estimate, like the next */
    ENTRY_TOO_SLOW,
} EntryState;

typedef struct {
    Node node;
    Estimate estimate;
    double cost; /* the estimated time, weighted by how likely the node is to succeed */
    bool extra;  /* it is within the effort that goes into improving on a local proof */
    bool wanted;
    EntryState state;
    int turns;
    Outcome outcome;     /* without its certificate */
    json_t *certificate; /* while it may yet be chosen */
    double log_volume;   /* of the region of a local proof; NAN until it is measured */
    double seconds;
    int ranks;
    bool resumed; /* from a checkpoint */
} Entry;

typedef struct {
    const System *system;
    Settings settings; /* with the ranges of r and the degree filled in */
    bool pinned;       /* the user gave a range */
    bool mixed;        /* a proof may be local */
    double longest;    /* the greatest estimated time at which a node is started */
    Entry *entries;    /* the rays node, if there is one, then the cheapest first */
    bool ordered;      /* the entries move once, when the rays node first ends */
    Trend trend;
    int count;
    int capacity;
    double spent; /* the estimates of the nodes that were started */
    Verdict verdict;
    const Entry *proof;  /* the node that gave the certificate */
    json_t *certificate; /* which that entry holds */
} Lattice;

#endif
