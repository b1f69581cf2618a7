/* A rank that runs the nodes it is sent. */
#include "parallel/clock.h"
#include "parallel/ranks.h"
#include "search/failure.h"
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

static PetscErrorCode send_report(const Worker *worker, Report *report)
{
    json_t *certificate = report->outcome.certificate;
    char *text = certificate ? json_dumps(certificate, JSON_COMPACT) : NULL;

    PetscFunctionBeginUser;
    json_decref(certificate);
    report->outcome.certificate = NULL;
    report->certificate_size = text ? strlen(text) : 0;
    report->usage = usage_read(&worker->before);
    report->interrupted = is_interrupted(worker);
    PetscCall(ranks_send(worker->comm, 0, TAG_REPORT, report, sizeof *report));
    PetscCall(ranks_send(worker->comm, 0, TAG_CERTIFICATE, text, report->certificate_size));
    free(text);
    PetscFunctionReturn(0);
}

PetscErrorCode worker_run(const Job *job, const System *system, MPI_Comm comm, MPI_Comm team)
{
    Worker worker = {.observer = &job->observer, .comm = comm, .before = usage_read(NULL)};
    Group group = {.comm = team, .system = system, .must_stop = must_stop, .data = &worker};
    Order order;

    PetscFunctionBeginUser;
    PetscCall(send_report(&worker, &(Report){0}));
    PetscCall(await_order(&worker, &order));
    while (order.kind == ORDER_RUN) {
        Report report = {0};
        worker.cancelled = false;
        group.memory_limit = order.memory_limit;
        group.converge = order.converge;
        const PetscErrorCode code = job->run_node(&order.node, &group, &report.outcome);
        if (code)
            failure_describe(&report.error, code);
        PetscCall(send_report(&worker, &report));
        PetscCall(await_order(&worker, &order));
    }
    PetscFunctionReturn(0);
}
