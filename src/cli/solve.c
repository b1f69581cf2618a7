/* conelyap solve: a system in, an exactly checked verdict out. */
#include "cli/inputs.h"
#include "cli/runtime.h"
#include "methods/methods.h"
#include "parallel/clock.h"
#include "parallel/ranks.h"
#include "report/text.h"
#include "report/text_progress.h"
#include "search/record.h"
#include "search/search.h"

typedef struct {
    Job job;
    const char *output;
    ProgressText progress;
} Solve;

static void show_node(void *data, const Entry *entry)
{
    Solve *solve = data;
    text_progress_node(&solve->progress, entry, clock_seconds() - solve->job.started);
}

static void show_within(void *data, const Entry *entry, const char *text)
{
    text_progress_within(&((Solve *)data)->progress, entry, text);
}

static void show_tick(void *data, const Lattice *lattice, double seconds)
{
    text_progress_tick(&((Solve *)data)->progress, lattice, seconds);
}

static void show_note(void *data, const char *text)
{
    text_progress_erase(&((Solve *)data)->progress);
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

static bool write_result(const char *output, const Result *result, Error *error)
{
    const bool instead_of_text = output && !strcmp(output, "-");
    if (output && !result_write(instead_of_text ? "/dev/stdout" : output, result->json, error)) {
        error->kind = ERROR_RUNTIME;
        return false;
    }
    if (!instead_of_text)
        text_print_result(stdout, result);
    return true;
}

static bool deliver(void *data, json_t *json, Error *error)
{
    Solve *solve = data;
    const Settings *settings = &solve->job.settings;
    text_progress_erase(&solve->progress);
    Result *result = result_from_json(json, error);
    if (!result) {
        error->kind = ERROR_RUNTIME;
        return error_locate(error, "the result cannot be read back");
    }
    const Verdict verdict = result->verdict;
    const bool written = write_result(solve->output, result, error);
    result_destroy(result);
    fflush(stdout);
    if (!written)
        return false;
    tell_how_to_resume(json, settings->checkpoint);
    return settings_expect(settings, verdict, error);
}

static PetscErrorCode run_solve(const Arguments *arguments, Error *error)
{
    const bool quiet = arguments_get(arguments, "--quiet");
    Solve solve = {.output = arguments_get(arguments, "--output"), .progress = text_progress_start(stderr)};
    Job *job = &solve.job;
    System *system = NULL;

    PetscFunctionBeginUser;
    job->started = arguments->started;
    job->run_node = node_run;
    job->observer = (Observer){.deliver = deliver,
                               .abandon = runtime_abandon,
                               .interrupted = runtime_is_signalled,
                               .node_ended = quiet ? NULL : show_node,
                               .progress = quiet ? NULL : show_within,
                               .tick = quiet ? NULL : show_tick,
                               .note = show_note,
                               .data = &solve};
    if (ranks_is_first(PETSC_COMM_WORLD)) {
        job->system = system = inputs_read_system(arguments, error);
        if (system && settings_init(&job->settings, system, error) &&
            inputs_apply_options(&job->settings, arguments, error))
            inputs_check_output(arguments, error);
    }
    runtime_catch_signals();
    PetscCall(search_run(PETSC_COMM_WORLD, job, error));
    text_progress_erase(&solve.progress);
    system_destroy(system);
    PetscFunctionReturn(0);
}

const Command solve_command = {
    .name = "solve",
    .operand = "SYSTEM",
    .summary = "decide whether the equilibrium is stable, with an exact proof",
    .options =
        {
            {"--output", "RESULT.json", "save the result with its proof; - prints it instead of the text", "-o", false},
            {.name = "--set", .value = "NAME=VALUE", .help = "give a parameter another value; may be repeated"},
            {.name = "--method",
             .value = "METHOD",
             .help = "auto (the default), or one such as lp, sos, lifted, shaped or pieces"},
            {.name = "--solver", .value = "SOLVER", .help = "auto (the default), ipm or first-order"},
            {.name = "--enlarge",
             .value = "LO:HI[,...]",
             .help = "seek the largest region of attraction in this box of states"},
            {.name = "--r", .value = "A[:B]", .help = "powers r in V = h/|x|^(2r)"},
            {.name = "--degree", .value = "A[:B]", .help = "degrees of h"},
            {.name = "--depth",
             .value = "A[:B]",
             .help = "depths of the partition (lp) or the multiplier (sos, lifted)"},
            {.name = "--partition", .value = "KIND", .help = "for lp: adaptive (the default) or uniform"},
            {.name = "--all", .help = "map the whole lattice, rather than stop at the first proof"},
            {.name = "--converge", .help = "solve each node to its best margin"},
            {.name = "--group-size", .value = "G", .help = "ranks that work on one node together (default 1)"},
            {.name = "--time-limit", .value = "SECONDS", .help = "then stop, with the verdict so far; also 10m or 2h"},
            {.name = "--memory-limit", .value = "SIZE", .help = "per rank, such as 2G (default: a fair share)"},
            {.name = "--checkpoint", .value = "DIR", .help = "save each finished node there, and resume from there"},
            {.name = "--expect", .value = "VERDICT", .help = "exit with status 1 on any other verdict"},
            {.name = "--quiet", .alias = "-q", .help = "show no progress"},
        },
    .examples = "  conelyap solve plant.yaml -o plant.json\n"
                "  conelyap solve plant.yaml --method lp --degree 2:6 --all\n"
                "  mpirun -n 9 conelyap solve plant.yaml --group-size 2 --time-limit 1h --checkpoint plant.run\n",
    .run_collective = run_solve,
};
