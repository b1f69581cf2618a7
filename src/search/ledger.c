#include "search/ledger.h"

#include "parallel/clock.h"
#include "search/record.h"

/* How long the result waits for running nodes to report. After SIGTERM, mpirun sends SIGKILL within a second,
 * and after a failure there is no result. */
static const double GRACE_SECONDS = 1.5;
static const double SHORT_GRACE_SECONDS = 0.25;
static const double TICK_SECONDS = 0.1;

void ledger_note(const Ledger *ledger, const char *text)
{
    const Observer *observer = &ledger->job->observer;
    if (observer->note)
        observer->note(observer->data, text);
}

void ledger_stop(Ledger *ledger, Stop stop)
{
    if (ledger->stop == STOP_NONE) {
        ledger->stop = stop;
        ledger->stopped_at = clock_seconds();
    }
}

void ledger_fail(Ledger *ledger, const Error *error)
{
    if (!ledger->error.kind)
        ledger->error = *error;
    ledger_stop(ledger, STOP_FAILURE);
}

static bool is_complete(const Ledger *ledger)
{
    return ledger->job->agenda->is_complete(ledger->books);
}

static void lower_memory_limit(Ledger *ledger)
{
    char text[96];
    ledger->settings.memory_limit = usage_process_memory();
    snprintf(text, sizeof text, "ulimit leaves %.0f MiB, so that is the memory limit",
             ledger->settings.memory_limit / 0x1p20);
    ledger_note(ledger, text);
}

bool ledger_init(Ledger *ledger, const Job *job, int ranks, double fair_memory, Error *error)
{
    *ledger = (Ledger){.job = job,
                       .settings = job->settings,
                       .teams = teams_form(ranks, job->settings.group_size),
                       .usages = calloc((size_t)ranks, sizeof(Usage)),
                       .opened_at = clock_seconds()};
    ledger->settings.group_size = ledger->teams.size;
    if (ledger->settings.memory_limit == 0)
        ledger->settings.memory_limit = fair_memory;
    else if (ledger->settings.memory_limit > usage_process_memory())
        lower_memory_limit(ledger);
    if (ledger->teams.size < job->settings.group_size)
        ledger_note(ledger, "there are fewer working ranks than --group-size asks for, so they form one smaller group");
    return job->agenda->open(ledger, error);
}

void ledger_clear(Ledger *ledger)
{
    if (ledger->books)
        ledger->job->agenda->close(ledger->books);
    free(ledger->usages);
}

bool ledger_take(Ledger *ledger, Assignment *assignment)
{
    *assignment = (Assignment){0};
    if (!ledger->stop && ledger->job->agenda->take(ledger, assignment))
        return true;
    if (is_complete(ledger))
        ledger_stop(ledger, STOP_COMPLETE);
    return false;
}

bool ledger_wants(const Ledger *ledger, const void *ticket)
{
    const Agenda *agenda = ledger->job->agenda;
    return !ledger->stop && (!agenda->wants || agenda->wants(ledger->books, ticket));
}

void ledger_progress(const Ledger *ledger, const void *ticket, const char *text)
{
    if (ledger->job->agenda->progress && !ledger->stop)
        ledger->job->agenda->progress(ledger, ticket, text);
}

void answer_clear(Answer *answer)
{
    json_decref(answer->outcome.certificate);
    json_decref(answer->findings);
    answer->outcome.certificate = answer->findings = NULL;
}

void ledger_record(Ledger *ledger, void *ticket, Answer *answer)
{
    ledger->job->agenda->record(ledger, ticket, answer);
    answer_clear(answer);
    if (is_complete(ledger))
        ledger_stop(ledger, STOP_COMPLETE);
}

Stop ledger_outside_stop(const Ledger *ledger)
{
    const Job *job = ledger->job;
    if (job->observer.interrupted && job->observer.interrupted())
        return STOP_SIGNAL;
    return clock_seconds() - job->started >= job->settings.time_limit ? STOP_TIME_LIMIT : STOP_NONE;
}

void ledger_watch(Ledger *ledger)
{
    const double now = clock_seconds();
    ledger_stop(ledger, ledger_outside_stop(ledger));
    if (!ledger->stop && now - ledger->ticked_at >= TICK_SECONDS) {
        ledger->ticked_at = now;
        ledger->job->agenda->tick(ledger, now - ledger->job->started);
    }
}

bool ledger_is_overdue(const Ledger *ledger)
{
    const double grace =
        ledger->stop == STOP_SIGNAL || ledger->stop == STOP_FAILURE ? SHORT_GRACE_SECONDS : GRACE_SECONDS;
    return ledger->stop && clock_seconds() - ledger->stopped_at > grace;
}

/* The agenda says how a complete search ended. */
static void describe_search(json_t *search, const Ledger *ledger)
{
    const Settings *settings = &ledger->settings;
    const double started = ledger->job->started;
    if (ledger->stop != STOP_COMPLETE && !is_complete(ledger))
        json_object_set_new(search, "ended",
                            json_string(ledger->stop == STOP_SIGNAL   ? "signal"
                                        : ledger->stop == STOP_MEMORY ? "memory"
                                                                      : "time-limit"));
    json_object_update_new(search, json_pack("{sf sf si so so}", "seconds", clock_seconds() - started,
                                             "startup_seconds", ledger->opened_at - started, "group_size",
                                             settings->group_size, "time_limit", record_number(settings->time_limit),
                                             "memory_limit", record_number(settings->memory_limit)));
}

void ledger_deliver(Ledger *ledger)
{
    const Observer *observer = &ledger->job->observer;
    ledger->delivered = true;
    if (ledger->error.kind)
        return;
    json_t *result = ledger->job->agenda->result(ledger);
    describe_search(json_object_get(result, "search"), ledger);
    envelope_add_usage(result, &ledger->teams, ledger->usages);
    Error error;
    if (!observer->deliver(observer->data, result, &error))
        ledger->error = error;
    json_decref(result);
}

void ledger_abandon(const Ledger *ledger)
{
    const Observer *observer = &ledger->job->observer;
    if (!observer->abandon)
        return;
    if (ledger->teams.ranks > 1 && !ledger->error.kind)
        ledger_note(ledger, "the result is complete; a worker is slow to stop, so MPI_Abort ends it");
    observer->abandon(&ledger->error);
}
