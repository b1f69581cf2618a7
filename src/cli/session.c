#include "cli/session.h"

#include "cli/inputs.h"
#include "cli/runtime.h"
#include "methods/methods.h"
#include "parallel/clock.h"
#include "search/record.h"

static void show_node(void *data, const Entry *entry)
{
    Session *session = data;
    text_progress_node(&session->progress, entry, clock_seconds() - session->job.started);
}

static void show_within(void *data, const Entry *entry, const char *text)
{
    text_progress_within(&((Session *)data)->progress, entry, text);
}

static void show_tick(void *data, const Lattice *lattice, double seconds)
{
    text_progress_tick(&((Session *)data)->progress, lattice, seconds);
}

static void show_standing(void *data, const char *text, double seconds)
{
    text_progress_standing(&((Session *)data)->progress, text, seconds);
}

static void show_note(void *data, const char *text)
{
    text_progress_erase(&((Session *)data)->progress);
    fprintf(stderr, "conelyap: %s\n", text);
}

static void tell_how_to_resume(const json_t *json, const char *checkpoint)
{
    const char *ended = record_text(json_object_get(json, "search"), "ended");
    if (checkpoint && (!strcmp(ended, "signal") || !strcmp(ended, "time-limit")))
        fprintf(stderr, "conelyap: to resume, run the same command again, with --checkpoint %s\n", checkpoint);
    else if (!strcmp(ended, "signal"))
        fputs("conelyap: a search can resume only if it runs with --checkpoint DIR\n", stderr);
}

static bool write_result(const Session *session, const Result *result, Error *error)
{
    const char *output = session->output;
    const bool instead_of_text = output && !strcmp(output, "-");
    if (output && !result_write(instead_of_text ? "/dev/stdout" : output, result->json, error)) {
        error->kind = ERROR_RUNTIME;
        return false;
    }
    if (!instead_of_text)
        session->print(stdout, result, session->job.subject);
    return true;
}

static bool deliver(void *data, json_t *json, Error *error)
{
    Session *session = data;
    const Settings *settings = &session->job.settings;
    text_progress_erase(&session->progress);
    Result *result = result_from_json(json, error);
    if (!result) {
        error->kind = ERROR_RUNTIME;
        return error_locate(error, "the result cannot be read back");
    }
    const Verdict verdict = result->verdict;
    const bool written = write_result(session, result, error);
    result_destroy(result);
    fflush(stdout);
    if (!written)
        return false;
    tell_how_to_resume(json, settings->checkpoint);
    return session->job.agenda || settings_expect(settings, verdict, error);
}

void session_init(Session *session, const Arguments *arguments)
{
    const bool quiet = arguments_get(arguments, "--quiet");
    *session = (Session){.job = {.started = arguments->started, .run_node = node_run},
                         .output = arguments_get(arguments, "--output"),
                         .progress = text_progress_start(stderr)};
    session->job.observer = (Observer){.deliver = deliver,
                                       .abandon = runtime_abandon,
                                       .interrupted = runtime_is_signalled,
                                       .node_ended = quiet ? NULL : show_node,
                                       .progress = quiet ? NULL : show_within,
                                       .tick = quiet ? NULL : show_tick,
                                       .standing = quiet ? NULL : show_standing,
                                       .note = show_note,
                                       .data = session};
}

bool session_configure(Session *session, const Arguments *arguments, Error *error)
{
    Job *job = &session->job;
    return settings_init(&job->settings, job->system, error) &&
           inputs_apply_options(&job->settings, arguments, error) && inputs_check_output(arguments, error);
}

PetscErrorCode session_run(Session *session, Error *error)
{
    PetscFunctionBeginUser;
    runtime_catch_signals();
    PetscCall(search_run(PETSC_COMM_WORLD, &session->job, error));
    text_progress_erase(&session->progress);
    PetscFunctionReturn(0);
}
