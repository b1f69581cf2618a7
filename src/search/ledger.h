/* The first rank's books on a search: the lattice, the checkpoint, the clock and the result. A lone process and the
 * scheduler keep them alike. */
#ifndef CONELYAP_SEARCH_LEDGER_H
#define CONELYAP_SEARCH_LEDGER_H

#include "search/envelope.h"
#include "search/search.h"

typedef enum { STOP_NONE, STOP_COMPLETE, STOP_TIME_LIMIT, STOP_SIGNAL, STOP_FAILURE } Stop;

typedef struct {
    const Job *job;
    Teams teams;
    Lattice lattice;
    Usage *usages;    /* per rank */
    double *taken_at; /* per entry */
    double opened_at;
    double ticked_at;
    Stop stop;
    double stopped_at;
    bool delivered;
    Error error;
} Ledger;

/* Takes in what the checkpoint holds. Clear the ledger even after a failure. */
bool ledger_init(Ledger *ledger, const Job *job, int ranks, double fair_memory, Error *error);
void ledger_clear(Ledger *ledger);

/* The next node to run, or NULL when none can start now. */
Entry *ledger_take(Ledger *ledger);

/* Takes over the outcome's certificate. */
void ledger_record(Ledger *ledger, Entry *entry, const Outcome *outcome, int ranks);

/* What the clock and the signals say now. It changes nothing, so any thread may ask. */
Stop ledger_outside_stop(const Ledger *ledger);

/* Heeds the clock and the signals, and shows progress. */
void ledger_watch(Ledger *ledger);

/* The first reason stands. */
void ledger_stop(Ledger *ledger, Stop stop);
void ledger_fail(Ledger *ledger, const Error *error);

/* Whether the search has stopped, and the result can wait no longer for the nodes that still run. */
bool ledger_is_overdue(const Ledger *ledger);

/* Hands the result to the observer, unless the search failed. */
void ledger_deliver(Ledger *ledger);

/* Has the observer end the process, if it offers to. */
void ledger_abandon(const Ledger *ledger);

#endif
