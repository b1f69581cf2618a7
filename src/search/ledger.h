/* The first rank's books on a search: the clock, the reason to stop and the result. A lone process and the scheduler
 * keep them alike. What there is to do, and what it comes to, is up to the search's agenda. */
#ifndef CONELYAP_SEARCH_LEDGER_H
#define CONELYAP_SEARCH_LEDGER_H

#include "search/envelope.h"
#include "search/job.h"

typedef enum {
    STOP_NONE,
    STOP_COMPLETE,
    STOP_TIME_LIMIT,
    STOP_SIGNAL,
    STOP_MEMORY, /* a rank ran out of it, and has left its group waiting */
    STOP_FAILURE,
} Stop;

typedef struct {
    const Job *job;
    Settings settings; /* with the memory limit, and the size of the smallest group */
    Teams teams;
    void *books;   /* the agenda's */
    Usage *usages; /* per rank */
    double opened_at;
    double ticked_at;
    Stop stop;
    double stopped_at;
    bool delivered;
    Error error;
} Ledger;

/* One piece of work for a group. */
typedef struct {
    Node node;
    NodeTerms terms;
    json_t *brief; /* owned; what else the group has to know, or NULL */
    void *ticket;  /* the agenda's name for it, which stays on the first rank */
} Assignment;

/* What came of it. Only the group's first rank holds JSON. */
typedef struct {
    Outcome outcome;
    json_t *findings; /* owned; what else the agenda wants to hear, or NULL */
    int ranks;
    bool starved; /* this rank ran out of memory, and left the work */
} Answer;

/* A verdict, a map or a rate. Only `run` is called outside the first rank. */
struct Agenda {
    /* Sets the ledger's books, and takes in the checkpoint. They are closed even after a failure. */
    bool (*open)(Ledger *ledger, Error *error);
    void (*close)(void *books);

    bool (*take)(Ledger *ledger, Assignment *assignment); /* false when nothing can start now */
    PetscErrorCode (*run)(const Job *job, const Assignment *assignment, const Group *group, Answer *answer);
    bool (*wants)(const void *books, const void *ticket); /* whether it could still change the result; or NULL */
    void (*progress)(const Ledger *ledger, const void *ticket, const char *text); /* or NULL */
    void (*record)(Ledger *ledger, void *ticket, const Answer *answer);           /* borrows the answer */
    bool (*is_complete)(const void *books);

    void (*tick)(Ledger *ledger, double seconds);
    json_t *(*result)(Ledger *ledger); /* with the agenda's own keys under "search" */
};

/* The job has its agenda. Clear the ledger even after a failure. */
bool ledger_init(Ledger *ledger, const Job *job, int ranks, double fair_memory, Error *error);
void ledger_clear(Ledger *ledger);

/* The next piece of work; false when none can start now. */
bool ledger_take(Ledger *ledger, Assignment *assignment);

/* Whether running work is to go on. */
bool ledger_wants(const Ledger *ledger, const void *ticket);

void ledger_progress(const Ledger *ledger, const void *ticket, const char *text);

/* Takes over the answer. */
void ledger_record(Ledger *ledger, void *ticket, Answer *answer);
void answer_clear(Answer *answer);

void ledger_note(const Ledger *ledger, const char *text);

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
