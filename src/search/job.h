/* What a caller asks of a search, and hears from it. */
#ifndef CONELYAP_SEARCH_JOB_H
#define CONELYAP_SEARCH_JOB_H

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
    void (*progress)(void *data, const Entry *entry, const char *text);
    void (*tick)(void *data, const Lattice *lattice, double seconds);
    void (*standing)(void *data, const char *text, double seconds); /* the tick of a map or a rate */
    void (*note)(void *data, const char *text);
    void *data;
} Observer;

typedef struct Agenda Agenda;

typedef struct {
    const System *system; /* these two count on the first rank only */
    Settings settings;
    double started; /* by clock_seconds; the time limit counts from here */
    Observer observer;
    PetscErrorCode (*run_node)(const Node *node, const Group *group, Outcome *outcome); /* node_run, or a test's */
    const Agenda *agenda; /* what is sought; NULL for the verdict on the system */
    const void *subject;  /* as the agenda defines it */
} Job;

#endif
