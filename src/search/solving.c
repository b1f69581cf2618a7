#include "search/solving.h"

#include "parallel/clock.h"
#include "search/journal.h"
#include "search/names.h"
#include "search/record.h"

/* A ticket is an entry of the lattice. */
typedef struct {
    Lattice lattice;
    double *taken_at; /* per entry */
} Solving;

static Lattice *lattice_of(const Ledger *ledger)
{
    return &((Solving *)ledger->books)->lattice;
}

static double *taken_at(const Ledger *ledger, const Entry *entry)
{
    const Solving *solving = ledger->books;
    return solving->taken_at + (entry - solving->lattice.entries);
}

static void settle(Ledger *ledger, Entry *entry, const Outcome *outcome)
{
    Error error;
    if (!lattice_settle(lattice_of(ledger), entry, outcome, &error))
        ledger_fail(ledger, &error);
}

static bool resume_node(Ledger *ledger, Entry *entry)
{
    Entry stored = *entry;
    Error error;
    const JournalFinding finding = journal_load(lattice_of(ledger), &stored, &error);
    if (finding == JOURNAL_DAMAGED) {
        error_locate(&error, "a node has to run again");
        ledger_note(ledger, error.message);
    }
    if (finding != JOURNAL_FOUND)
        return false;
    *entry = stored;
    entry->resumed = true;
    settle(ledger, entry, &stored.outcome);
    return true;
}

/* The other nodes have their places only once the rays node has ended, if there is one. */
static void resume_after_rays(Ledger *ledger)
{
    Lattice *lattice = lattice_of(ledger);
    int resumed = 0;
    for (Entry *entry = lattice->entries; entry < lattice->entries + lattice->count && !ledger_outside_stop(ledger);
         entry++)
        resumed += entry->node.method == METHOD_RAYS ? entry->resumed : resume_node(ledger, entry);
    char text[64];
    snprintf(text, sizeof text, "resumed %d finished node%s from the checkpoint", resumed, resumed == 1 ? "" : "s");
    if (resumed)
        ledger_note(ledger, text);
}

static bool open_books(Ledger *ledger, Error *error)
{
    Solving *solving = ledger->books = calloc(1, sizeof(Solving));
    const char *checkpoint = ledger->settings.checkpoint;
    if (!lattice_init(&solving->lattice, ledger->job->system, &ledger->settings, error) ||
        (checkpoint && !journal_open(&solving->lattice, error)))
        return false;
    solving->taken_at = calloc((size_t)solving->lattice.count, sizeof(double));
    if (checkpoint && (solving->lattice.ordered || resume_node(ledger, &solving->lattice.entries[0])))
        resume_after_rays(ledger);
    return true;
}

static void close_books(void *books)
{
    Solving *solving = books;
    lattice_clear(&solving->lattice);
    free(solving->taken_at);
    free(solving);
}

static bool take(Ledger *ledger, Assignment *assignment)
{
    Lattice *lattice = lattice_of(ledger);
    Entry *entry = lattice_take(lattice);
    if (!entry)
        return false;
    const double now = *taken_at(ledger, entry) = clock_seconds();
    *assignment =
        (Assignment){.node = entry->node,
                     .terms = lattice_terms(lattice, entry, ledger->settings.time_limit - (now - ledger->job->started)),
                     .ticket = entry};
    return true;
}

static PetscErrorCode run(const Job *job, const Assignment *assignment, const Group *group, Answer *answer)
{
    return job->run_node(&assignment->node, group, &answer->outcome);
}

static bool wants(const void *books, const void *entry)
{
    return lattice_wants(&((const Solving *)books)->lattice, entry);
}

static void progress(const Ledger *ledger, const void *entry, const char *text)
{
    const Observer *observer = &ledger->job->observer;
    if (observer->progress)
        observer->progress(observer->data, entry, text);
}

static void record(Ledger *ledger, void *ticket, const Answer *answer)
{
    const Observer *observer = &ledger->job->observer;
    const Outcome *outcome = &answer->outcome;
    const bool saving = ledger->settings.checkpoint && outcome->status != NODE_STOPPED;
    Entry *entry = ticket;
    Error error;

    entry->seconds = clock_seconds() - *taken_at(ledger, entry);
    entry->ranks = answer->ranks;
    json_incref(outcome->certificate);
    settle(ledger, entry, outcome);
    if (saving && !journal_save(lattice_of(ledger), entry, outcome->certificate, &error))
        ledger_fail(ledger, &error);
    if (observer->node_ended && !ledger->delivered && !ledger->error.kind)
        observer->node_ended(observer->data, entry);
    if (saving && entry->node.method == METHOD_RAYS)
        resume_after_rays(ledger);
}

static bool is_complete(const void *books)
{
    return lattice_is_complete(&((const Solving *)books)->lattice);
}

static void tick(Ledger *ledger, double seconds)
{
    const Observer *observer = &ledger->job->observer;
    if (observer->tick)
        observer->tick(observer->data, lattice_of(ledger), seconds);
}

static json_t *describe_search(const Lattice *lattice)
{
    const Settings *settings = &lattice->settings;
    const Range depth = settings->depth;
    return json_pack("{ss si so ss s[ii] s[ii] so sb sb so sb ss so*}", "ended",
                     lattice->proof && !settings->all ? "proof" : "exhausted", "lattice_size", lattice->count,
                     "proved_by", lattice->proof ? record_create(lattice->proof) : json_null(), "method",
                     settings->one_method ? names_of_methods[settings->method] : "auto", "r", settings->r.low,
                     settings->r.high, "degree", settings->degree.low, settings->degree.high, "depth",
                     depth.given ? json_pack("[ii]", depth.low, depth.high) : json_null(), "all", settings->all,
                     "converge", settings->converge, "longest_estimate", record_number(lattice->longest),
                     "ranges_given", lattice->pinned, "solver", names_of_solvers[settings->solver], "enlarge",
                     record_box(&settings->box));
}

static json_t *create_result(Ledger *ledger)
{
    Lattice *lattice = lattice_of(ledger);
    json_t *result = envelope_create(lattice->system, lattice->certificate);
    for (Entry *entry = lattice->entries; entry < lattice->entries + lattice->count; entry++) {
        if (entry->state == ENTRY_RUNNING)
            entry->seconds = clock_seconds() - *taken_at(ledger, entry);
        if (entry->state != ENTRY_WAITING)
            json_array_append_new(json_object_get(result, "nodes"), record_create(entry));
    }
    json_object_set_new(result, "search", describe_search(lattice));
    return result;
}

const Agenda solving_agenda = {.open = open_books,
                               .close = close_books,
                               .take = take,
                               .run = run,
                               .wants = wants,
                               .progress = progress,
                               .record = record,
                               .is_complete = is_complete,
                               .tick = tick,
                               .result = create_result};
