/* One process does all the work. A second thread shows progress, and keeps the time limit if a node does not. */
#include <pthread.h>
#include <time.h>

#include "search/failure.h"
#include "search/roles.h"

static const long WATCH_NANOSECONDS = 50000000;

/* The lock guards the ledger. The main thread gives it up only while a node runs. */
typedef struct {
    Ledger *ledger;
    pthread_mutex_t lock;
    pthread_cond_t wake;
} Watch;

static void wait_briefly(Watch *watch)
{
    struct timespec until;
    clock_gettime(CLOCK_REALTIME, &until);
    until.tv_nsec += WATCH_NANOSECONDS;
    until.tv_sec += until.tv_nsec / 1000000000;
    until.tv_nsec %= 1000000000;
    pthread_cond_timedwait(&watch->wake, &watch->lock, &until);
}

/* Calls neither MPI nor PETSc. */
static void *keep_watch(void *data)
{
    Watch *watch = data;
    Ledger *ledger = watch->ledger;
    pthread_mutex_lock(&watch->lock);
    while (!ledger->delivered) {
        ledger_watch(ledger);
        if (ledger_is_overdue(ledger)) {
            ledger_deliver(ledger);
            ledger_abandon(ledger);
        }
        wait_briefly(watch);
    }
    pthread_mutex_unlock(&watch->lock);
    return NULL;
}

static bool must_stop(void *ledger)
{
    return ledger_outside_stop(ledger) != STOP_NONE;
}

static void run_nodes(Watch *watch, MPI_Comm comm)
{
    Ledger *ledger = watch->ledger;
    const Settings *settings = &ledger->lattice.settings;
    const Group group = {.comm = comm,
                         .system = ledger->lattice.system,
                         .memory_limit = settings->memory_limit,
                         .converge = settings->converge,
                         .must_stop = must_stop,
                         .data = ledger};
    const Usage before = usage_read(NULL);
    ledger->usages[0] = usage_read(&before);
    ledger_watch(ledger);
    for (Entry *entry; (entry = ledger_take(ledger)); ledger_watch(ledger)) {
        Outcome outcome = {0};
        pthread_mutex_unlock(&watch->lock);
        const PetscErrorCode code = ledger->job->run_node(&entry->node, &group, &outcome);
        pthread_mutex_lock(&watch->lock);
        ledger->usages[0] = usage_read(&before);
        if (code) {
            Error error;
            failure_describe(&error, code);
            ledger_fail(ledger, &error);
        } else {
            ledger_record(ledger, entry, &outcome, 1);
        }
    }
}

PetscErrorCode alone_run(Ledger *ledger, MPI_Comm comm)
{
    Watch watch = {ledger, PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER};
    pthread_t thread;

    PetscFunctionBeginUser;
    pthread_mutex_lock(&watch.lock);
    const bool watched = ledger->job->observer.abandon && pthread_create(&thread, NULL, keep_watch, &watch) == 0;
    run_nodes(&watch, comm);
    ledger_deliver(ledger);
    pthread_cond_signal(&watch.wake);
    pthread_mutex_unlock(&watch.lock);
    if (watched)
        pthread_join(thread, NULL);
    PetscFunctionReturn(0);
}
