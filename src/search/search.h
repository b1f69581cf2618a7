/* A whole search: a system and settings in, a result out. */
#ifndef CONELYAP_SEARCH_SEARCH_H
#define CONELYAP_SEARCH_SEARCH_H

#include "search/lattice.h"

/* What a search tells and asks its caller. Only `deliver` is needed. All but `interrupted` are called on the first
 * rank alone, one at a time; given `abandon`, a lone process may call them from a second thread. */
typedef struct {
    /* Called once unless the search fails, before the ranks are gathered again. The result is borrowed. */
    bool (*deliver)(void *data, json_t *result, Error *error);

    /* Ends the process, with the error's kind as its status, when a node does not heed the order to stop.
     * Without it the search waits for the node. */
    void (*abandon)(const Error *error);

    bool (*interrupted)(void);
    void (*node_ended)(void *data, const Entry *entry); /* and is in the checkpoint */
    void (*tick)(void *data, const Lattice *lattice, double seconds);
    void (*note)(void *data, const char *text);
    void *data;
} Observer;

typedef struct {
    const System *system; /* these two count on the first rank only */
    Settings settings;
    double started; /* by clock_seconds; the time limit counts from here */
    Observer observer;
    PetscErrorCode (*run_node)(const Node *node, const Group *group, Outcome *outcome); /* node_run, or a test's */
} Job;

/* Collective, on a communicator without other messages in flight. An error that a rank brings along ends it at once.
 * All ranks leave with the same error. */
PetscErrorCode search_run(MPI_Comm comm, const Job *job, Error *error);

#endif
