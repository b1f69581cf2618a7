/* Rank 0 hands nodes to the groups, cancels those that no longer matter, and sleeps in between. */
#include "parallel/clock.h"
#include "parallel/ranks.h"
#include "search/parcel.h"
#include "search/roles.h"

/* How long after the result a worker may still take to stop. */
static const double LAST_WAIT_SECONDS = 3;

typedef struct {
    int first; /* rank */
    int size;
    void *ticket; /* until its outcome has come */
    int awaited;  /* reports */
    bool cancelled;
    Order order; /* these two are in the post until the group has reported */
    char *brief;
} Team;

typedef struct {
    Ledger *ledger;
    MPI_Comm comm;
    Team *teams;
    int awaited;      /* reports, from all groups */
    double *heard_at; /* per rank; 0 while it owes a report */
    double news_at;
} Scheduler;

static const Order cancel = {.kind = ORDER_CANCEL}, quit = {.kind = ORDER_QUIT};

/* A blocking send would wait for a worker that dozes, or for ever for one that hangs. */
static PetscErrorCode post(const Scheduler *scheduler, const Team *team, int tag, const void *bytes, size_t size)
{
    PetscFunctionBeginUser;
    for (int rank = team->first; size && rank < team->first + team->size; rank++)
        PetscCall(parcel_post(scheduler->comm, rank, tag, bytes, size));
    PetscFunctionReturn(0);
}

static void expect_reports(Scheduler *scheduler, Team *team)
{
    team->awaited = team->size;
    scheduler->awaited += team->size;
    memset(&scheduler->heard_at[team->first], 0, (size_t)team->size * sizeof(double));
}

static PetscErrorCode start_node(Scheduler *scheduler, Team *team, const Assignment *assignment)
{
    const Settings *settings = &scheduler->ledger->settings;

    PetscFunctionBeginUser;
    team->order = (Order){.kind = ORDER_RUN,
                          .node = assignment->node,
                          .terms = assignment->terms,
                          .memory_limit = settings->memory_limit,
                          .converge = settings->converge};
    free(team->brief);
    team->brief = parcel_pack(&team->order.brief_size, assignment->brief);
    json_decref(assignment->brief);
    team->ticket = assignment->ticket;
    team->cancelled = false;
    expect_reports(scheduler, team);
    PetscCall(post(scheduler, team, TAG_ORDER, &team->order, sizeof(Order)));
    PetscCall(post(scheduler, team, TAG_JSON, team->brief, team->order.brief_size));
    PetscFunctionReturn(0);
}

static PetscErrorCode direct_teams(Scheduler *scheduler)
{
    Ledger *ledger = scheduler->ledger;
    bool may_start = true;

    PetscFunctionBeginUser;
    for (Team *team = scheduler->teams; team < scheduler->teams + ledger->teams.count; team++) {
        if (team->ticket && !team->cancelled && !ledger_wants(ledger, team->ticket)) {
            team->cancelled = true;
            PetscCall(post(scheduler, team, TAG_ORDER, &cancel, sizeof cancel));
        } else if (!team->awaited && may_start) {
            Assignment assignment;
            may_start = ledger_take(ledger, &assignment);
            if (may_start)
                PetscCall(start_node(scheduler, team, &assignment));
        }
    }
    PetscFunctionReturn(0);
}

static PetscErrorCode receive_report(const Scheduler *scheduler, int rank, Report *report)
{
    Answer *answer = &report->answer;

    PetscFunctionBeginUser;
    PetscCall(ranks_receive(scheduler->comm, rank, TAG_REPORT, report, sizeof *report));
    PetscCall(parcel_receive(&answer->outcome.certificate, scheduler->comm, rank, TAG_JSON, report->certificate_size));
    PetscCall(parcel_receive(&answer->findings, scheduler->comm, rank, TAG_JSON, report->findings_size));
    PetscFunctionReturn(0);
}

static void heed_report(Scheduler *scheduler, int rank, Report *report)
{
    Ledger *ledger = scheduler->ledger;
    Team *team = &scheduler->teams[teams_of_rank(&ledger->teams, rank)];
    if (report->interim) {
        if (team->ticket)
            ledger_progress(ledger, team->ticket, report->answer.outcome.note);
        return;
    }
    team->awaited--;
    scheduler->awaited--;
    scheduler->heard_at[rank] = clock_seconds();
    ledger->usages[rank] = report->usage;
    if (report->interrupted)
        ledger_stop(ledger, STOP_SIGNAL);
    if (report->answer.starved)
        ledger_stop(ledger, STOP_MEMORY);
    if (report->error.kind) {
        error_locate(&report->error, "rank %d", rank);
        ledger_fail(ledger, &report->error);
    }
    if (rank == team->first && team->ticket && !report->error.kind && !report->answer.starved)
        ledger_record(ledger, team->ticket, &report->answer);
    else
        answer_clear(&report->answer);
    if (rank == team->first)
        team->ticket = NULL;
}

/* Takes one report, or else sleeps a little. */
static PetscErrorCode listen_once(Scheduler *scheduler)
{
    bool ready;
    int rank;

    PetscFunctionBeginUser;
    PetscCall(phase_begin(PHASE_WAITING));
    PetscCall(ranks_peek(scheduler->comm, MPI_ANY_SOURCE, TAG_REPORT, &ready, &rank));
    if (!ready)
        clock_doze(scheduler->news_at);
    PetscCall(phase_end(PHASE_WAITING));
    if (ready) {
        Report report;
        PetscCall(receive_report(scheduler, rank, &report));
        heed_report(scheduler, rank, &report);
        scheduler->news_at = clock_seconds();
    }
    PetscFunctionReturn(0);
}

/* An idle rank has been waiting since its last report. */
static void count_last_waits(const Scheduler *scheduler)
{
    const double now = clock_seconds();
    for (int rank = 1; rank < scheduler->ledger->teams.ranks; rank++)
        if (scheduler->heard_at[rank] > 0)
            scheduler->ledger->usages[rank].phases[PHASE_WAITING] += now - scheduler->heard_at[rank];
}

static PetscErrorCode run_nodes(Scheduler *scheduler)
{
    Ledger *ledger = scheduler->ledger;
    const Usage before = usage_read(NULL);

    PetscFunctionBeginUser;
    for (;;) {
        ledger_watch(ledger);
        PetscCall(direct_teams(scheduler));
        if (!scheduler->awaited || ledger_is_overdue(ledger))
            break;
        PetscCall(listen_once(scheduler));
    }
    ledger->usages[0] = usage_read(&before);
    count_last_waits(scheduler);
    PetscFunctionReturn(0);
}

static PetscErrorCode dismiss_teams(Scheduler *scheduler)
{
    const Ledger *ledger = scheduler->ledger;
    const double deadline = clock_seconds() + LAST_WAIT_SECONDS;

    PetscFunctionBeginUser;
    while (scheduler->awaited) {
        if (clock_seconds() > deadline)
            ledger_abandon(ledger);
        PetscCall(listen_once(scheduler));
    }
    for (Team *team = scheduler->teams; team < scheduler->teams + ledger->teams.count; team++) {
        free(team->brief);
        PetscCall(post(scheduler, team, TAG_ORDER, &quit, sizeof quit));
    }
    PetscFunctionReturn(0);
}

PetscErrorCode scheduler_run(Ledger *ledger, MPI_Comm comm)
{
    Scheduler scheduler = {.ledger = ledger, .comm = comm, .news_at = clock_seconds()};

    PetscFunctionBeginUser;
    PetscCall(PetscCalloc2(ledger->teams.count, &scheduler.teams, ledger->teams.ranks, &scheduler.heard_at));
    for (int i = 0; i < ledger->teams.count; i++) {
        Team *team = &scheduler.teams[i];
        team->first = teams_first_rank(&ledger->teams, i);
        team->size = teams_first_rank(&ledger->teams, i + 1) - team->first;
        expect_reports(&scheduler, team);
    }
    PetscCall(run_nodes(&scheduler));
    ledger_deliver(ledger);
    PetscCall(dismiss_teams(&scheduler));
    PetscCall(PetscFree2(scheduler.teams, scheduler.heard_at));
    PetscFunctionReturn(0);
}
