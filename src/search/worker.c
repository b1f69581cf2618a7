/* A rank that runs the nodes it is sent. */
#include "parallel/clock.h"
#include "parallel/ranks.h"
#include "search/duty.h"
#include "search/parcel.h"
#include "search/roles.h"

/* A probe may give up the core, so a busy rank looks for orders only this often. */
static const double PROBE_SECONDS = 2e-3;

typedef struct {
    const Observer *observer;
    MPI_Comm comm;
    Usage before;
    double probed_at;
    bool cancelled;
} Worker;

static bool is_interrupted(const Worker *worker)
{
    return worker->observer->interrupted && worker->observer->interrupted();
}

/* Leaves the order where it is: an idle rank reads and ignores it. */
static bool must_stop(void *data)
{
    Worker *worker = data;
    const double now = clock_seconds();
    if (!worker->cancelled && now - worker->probed_at >= PROBE_SECONDS) {
        worker->probed_at = now;
        if (ranks_peek(worker->comm, 0, TAG_ORDER, &worker->cancelled, NULL))
            worker->cancelled = true;
    }
    return worker->cancelled || is_interrupted(worker);
}

static PetscErrorCode await_order(const Worker *worker, Order *order)
{
    const double start = clock_seconds();

    PetscFunctionBeginUser;
    PetscCall(phase_begin(PHASE_WAITING));
    for (order->kind = ORDER_CANCEL; order->kind == ORDER_CANCEL;) {
        bool ready;
        PetscCall(ranks_peek(worker->comm, 0, TAG_ORDER, &ready, NULL));
        if (ready)
            PetscCall(ranks_receive(worker->comm, 0, TAG_ORDER, order, sizeof *order));
        else
            clock_doze(start);
    }
    PetscCall(phase_end(PHASE_WAITING));
    PetscFunctionReturn(0);
}

static void tell(void *data, const char *text)
{
    Report report = {.interim = true};
    snprintf(report.answer.outcome.note, sizeof report.answer.outcome.note, "%s", text);
    (void)ranks_send(((const Worker *)data)->comm, 0, TAG_REPORT, &report, sizeof report);
}

static PetscErrorCode send_report(const Worker *worker, Report *report)
{
    char *certificate = parcel_pack(&report->certificate_size, report->answer.outcome.certificate);
    char *findings = parcel_pack(&report->findings_size, report->answer.findings);

    PetscFunctionBeginUser;
    answer_clear(&report->answer);
    report->usage = usage_read(&worker->before);
    report->interrupted = is_interrupted(worker);
    PetscCall(ranks_send(worker->comm, 0, TAG_REPORT, report, sizeof *report));
    PetscCall(ranks_send(worker->comm, 0, TAG_JSON, certificate, report->certificate_size));
    PetscCall(ranks_send(worker->comm, 0, TAG_JSON, findings, report->findings_size));
    free(certificate);
    free(findings);
    PetscFunctionReturn(0);
}

PetscErrorCode worker_run(const Job *job, const System *system, MPI_Comm comm, MPI_Comm team)
{
    Worker worker = {.observer = &job->observer, .comm = comm, .before = usage_read(NULL)};
    Group group = {.comm = team, .system = system, .must_stop = must_stop, .progress = tell, .data = &worker};
    Order order;

    PetscFunctionBeginUser;
    PetscCall(send_report(&worker, &(Report){0}));
    PetscCall(await_order(&worker, &order));
    while (order.kind == ORDER_RUN) {
        Assignment assignment = {.node = order.node, .terms = order.terms};
        Report report = {0};
        PetscCall(parcel_receive(&assignment.brief, comm, 0, TAG_JSON, order.brief_size));
        worker.cancelled = false;
        group.memory_limit = order.memory_limit;
        group.converge = order.converge;
        duty_perform(&report.answer, job, &assignment, &group, &report.error);
        json_decref(assignment.brief);
        PetscCall(send_report(&worker, &report));
        PetscCall(await_order(&worker, &order));
    }
    PetscFunctionReturn(0);
}
