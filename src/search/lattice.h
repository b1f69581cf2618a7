/* The nodes of one search: their order, what each outcome means for the rest, and the verdict. It runs nothing. */
#ifndef CONELYAP_SEARCH_LATTICE_H
#define CONELYAP_SEARCH_LATTICE_H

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
    EntryState state;
    Outcome outcome; /* without its certificate */
    double seconds;
    int ranks;
    bool resumed; /* from a checkpoint */
} Entry;

typedef struct {
    const System *system;
    Settings settings; /* with the ranges of r and the degree filled in */
    bool pinned;       /* the user gave a range */
    double longest;    /* the greatest estimated time at which a node is started */
    Entry *entries;    /* the rays node, then the cheapest first; they move once, when the rays node ends */
    int count;
    int capacity;
    double spent; /* the estimates of the nodes that were started */
    int first_waiting;
    Verdict verdict;
    const Entry *proof; /* the node that gave the certificate */
    json_t *certificate;
} Lattice;

/* The settings have their memory limit, and the size of the smallest group. Clear it even after a failure. */
bool lattice_init(Lattice *lattice, const System *system, const Settings *settings, Error *error);
void lattice_clear(Lattice *lattice);

/* Marks the next node as running. NULL when none can start now. */
Entry *lattice_take(Lattice *lattice);

/* What to ask of a node that was just taken, when the search has this long left, which may be infinite. */
NodeTerms lattice_terms(const Lattice *lattice, const Entry *entry, double seconds_left);

/* Takes over the outcome's certificate. Fails if two proofs contradict each other. */
bool lattice_settle(Lattice *lattice, Entry *entry, const Outcome *outcome, Error *error);

/* Whether a node that has not ended could still change the result. */
bool lattice_wants(const Lattice *lattice, const Entry *entry);

/* Whether no node that it wants is waiting, is running, or was stopped. */
bool lattice_is_complete(const Lattice *lattice);

#endif
