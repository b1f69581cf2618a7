#include "search/ledger.h"

#include "parallel/clock.h"
#include "search/journal.h"
#include "search/names.h"
#include "search/record.h"

/* How long the result waits for running nodes to report. After SIGTERM, mpirun sends SIGKILL within a second,
 * and after a failure there is no result. */
static const double GRACE_SECONDS = 1.5;
static const double SHORT_GRACE_SECONDS = 0.25;
static const double TICK_SECONDS = 0.1;

static void note(const Ledger *ledger, const char *text)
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

static void settle(Ledger *ledger, Entry *entry, const Outcome *outcome)
{
    Error error;
    if (!lattice_settle(&ledger->lattice, entry, outcome, &error))
        ledger_fail(ledger, &error);
}

static bool resume_node(Ledger *ledger, Entry *entry)
{
    Entry stored = *entry;
    Error error;
    const JournalFinding finding = journal_load(&ledger->lattice, &stored, &error);
    if (finding == JOURNAL_DAMAGED) {
        error_locate(&error, "a node has to run again");
        note(ledger, error.message);
    }
    if (finding != JOURNAL_FOUND)
        return false;
    *entry = stored;
    entry->resumed = true;
    settle(ledger, entry, &stored.outcome);
    return true;
}

/* The other nodes have their places only once the rays node has ended. */
static void resume_after_rays(Ledger *ledger)
{
    Lattice *lattice = &ledger->lattice;
    int resumed = lattice->entries[0].resumed;
    for (int i = 1; i < lattice->count && !ledger_outside_stop(ledger); i++)
        resumed += resume_node(ledger, &lattice->entries[i]);
    char text[64];
    snprintf(text, sizeof text, "resumed %d finished node%s from the checkpoint", resumed, resumed == 1 ? "" : "s");
    if (resumed)
        note(ledger, text);
}

static void stop_if_complete(Ledger *ledger)
{
    if (lattice_is_complete(&ledger->lattice))
        ledger_stop(ledger, STOP_COMPLETE);
}

bool ledger_init(Ledger *ledger, const Job *job, int ranks, double fair_memory, Error *error)
{
    *ledger = (Ledger){.job = job, .teams = teams_form(ranks, job->settings.group_size), .opened_at = clock_seconds()};
    Settings settings = job->settings;
    settings.group_size = ledger->teams.size;
    if (settings.memory_limit == 0)
        settings.memory_limit = fair_memory;
    if (!lattice_init(&ledger->lattice, job->system, &settings, error) ||
        (settings.checkpoint && !journal_open(&ledger->lattice, error)))
        return false;
    ledger->usages = calloc((size_t)ranks, sizeof(Usage));
    ledger->taken_at = calloc((size_t)ledger->lattice.count, sizeof(double));
    if (settings.group_size < job->settings.group_size)
        note(ledger, "there are fewer working ranks than --group-size asks for, so they form one smaller group");
    if (settings.checkpoint && resume_node(ledger, &ledger->lattice.entries[0]))
        resume_after_rays(ledger);
    return true;
}

void ledger_clear(Ledger *ledger)
{
    lattice_clear(&ledger->lattice);
    free(ledger->usages);
    free(ledger->taken_at);
}

Entry *ledger_take(Ledger *ledger)
{
    Entry *entry = ledger->stop ? NULL : lattice_take(&ledger->lattice);
    if (entry)
        ledger->taken_at[entry - ledger->lattice.entries] = clock_seconds();
    else
        stop_if_complete(ledger);
    return entry;
}

static double running_time(const Ledger *ledger, const Entry *entry)
{
    return clock_seconds() - ledger->taken_at[entry - ledger->lattice.entries];
}

void ledger_record(Ledger *ledger, Entry *entry, const Outcome *outcome, int ranks)
{
    const Observer *observer = &ledger->job->observer;
    const bool saving = ledger->lattice.settings.checkpoint && outcome->status != NODE_STOPPED;
    json_t *certificate = json_incref(outcome->certificate);
    Error error;

    entry->seconds = running_time(ledger, entry);
    entry->ranks = ranks;
    settle(ledger, entry, outcome);
    if (saving && !journal_save(&ledger->lattice, entry, certificate, &error))
        ledger_fail(ledger, &error);
    json_decref(certificate);
    if (observer->node_ended && !ledger->delivered && !ledger->error.kind)
        observer->node_ended(observer->data, entry);
    if (saving && entry->node.method == METHOD_RAYS)
        resume_after_rays(ledger);
    stop_if_complete(ledger);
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
    const Observer *observer = &ledger->job->observer;
    const double now = clock_seconds();
    ledger_stop(ledger, ledger_outside_stop(ledger));
    if (observer->tick && !ledger->stop && now - ledger->ticked_at >= TICK_SECONDS) {
        ledger->ticked_at = now;
        observer->tick(observer->data, &ledger->lattice, now - ledger->job->started);
    }
}

bool ledger_is_overdue(const Ledger *ledger)
{
    const double grace =
        ledger->stop == STOP_SIGNAL || ledger->stop == STOP_FAILURE ? SHORT_GRACE_SECONDS : GRACE_SECONDS;
    return ledger->stop && clock_seconds() - ledger->stopped_at > grace;
}

static const char *ending(const Ledger *ledger)
{
    const Lattice *lattice = &ledger->lattice;
    if (ledger->stop != STOP_COMPLETE && !lattice_is_complete(lattice))
        return ledger->stop == STOP_SIGNAL ? "signal" : "time-limit";
    return lattice->proof && !lattice->settings.all ? "proof" : "exhausted";
}

static json_t *describe_search(const Ledger *ledger)
{
    const Lattice *lattice = &ledger->lattice;
    const Settings *settings = &lattice->settings;
    const Range depth = settings->depth;
    const double now = clock_seconds();
    return json_pack(
        "{ss sf sf si so ss s[ii] s[ii] so sb sb si so so so}", "ended", ending(ledger), "seconds",
        now - ledger->job->started, "startup_seconds", ledger->opened_at - ledger->job->started, "lattice_size",
        lattice->count, "proved_by", lattice->proof ? record_create(lattice->proof) : json_null(), "method",
        settings->one_method ? names_of_methods[settings->method] : "auto", "r", settings->r.low, settings->r.high,
        "degree", settings->degree.low, settings->degree.high, "depth",
        depth.given ? json_pack("[ii]", depth.low, depth.high) : json_null(), "all", settings->all, "converge",
        settings->converge, "group_size", settings->group_size, "time_limit", record_number(settings->time_limit),
        "memory_limit", record_number(settings->memory_limit), "longest_estimate", record_number(lattice->longest));
}

static json_t *create_result(Ledger *ledger)
{
    Lattice *lattice = &ledger->lattice;
    json_t *result = envelope_create(lattice->system, lattice->certificate);
    for (Entry *entry = lattice->entries; entry < lattice->entries + lattice->count; entry++) {
        if (entry->state == ENTRY_RUNNING)
            entry->seconds = running_time(ledger, entry);
        if (entry->state != ENTRY_WAITING)
            json_array_append_new(json_object_get(result, "nodes"), record_create(entry));
    }
    json_object_set_new(result, "search", describe_search(ledger));
    envelope_add_usage(result, &ledger->teams, ledger->usages);
    return result;
}

void ledger_deliver(Ledger *ledger)
{
    const Observer *observer = &ledger->job->observer;
    ledger->delivered = true;
    if (ledger->error.kind)
        return;
    json_t *result = create_result(ledger);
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
        note(ledger, "the result is complete; a worker is slow to stop, so MPI_Abort ends it");
    observer->abandon(&ledger->error);
}
