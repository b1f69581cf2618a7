/* One process does all the work. A second thread shows progress, and keeps the time limit if a node does not. */
#include <pthread.h>
#include <time.h>

#include "search/duty.h"
#include "search/roles.h"

static const long WATCH_NANOSECONDS = 50000000;

/* The lock guards the ledger. The main thread gives it up only while a node runs. */
typedef struct {
    Ledger *ledger;
    pthread_mutex_t lock;
    pthread_cond_t wake;
    Assignment assignment;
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

static bool must_stop(void *data)
{
    return ledger_outside_stop(((Watch *)data)->ledger) != STOP_NONE;
}

static void tell(void *data, const char *text)
{
    Watch *watch = data;
    pthread_mutex_lock(&watch->lock);
    ledger_progress(watch->ledger, watch->assignment.ticket, text);
    pthread_mutex_unlock(&watch->lock);
}

static void run_nodes(Watch *watch, MPI_Comm comm)
{
    Ledger *ledger = watch->ledger;
    Assignment *assignment = &watch->assignment;
    const Group group = {.comm = comm,
                         .system = ledger->job->system,
                         .memory_limit = ledger->settings.memory_limit,
                         .converge = ledger->settings.converge,
                         .must_stop = must_stop,
                         .progress = tell,
                         .data = watch};
    const Usage before = usage_read(NULL);
    ledger->usages[0] = usage_read(&before);
    for (ledger_watch(ledger); ledger_take(ledger, assignment); ledger_watch(ledger)) {
        Answer answer;
        Error error = {ERROR_NONE, ""};
        pthread_mutex_unlock(&watch->lock);
        duty_perform(&answer, ledger->job, assignment, &group, &error);
        pthread_mutex_lock(&watch->lock);
        json_decref(assignment->brief);
        ledger->usages[0] = usage_read(&before);
        if (error.kind)
            ledger_fail(ledger, &error);
        else
            ledger_record(ledger, assignment->ticket, &answer);
    }
}

PetscErrorCode alone_run(Ledger *ledger, MPI_Comm comm)
{
    Watch watch = {.ledger = ledger, .lock = PTHREAD_MUTEX_INITIALIZER, .wake = PTHREAD_COND_INITIALIZER};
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
