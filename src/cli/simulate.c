/* conelyap simulate: one trajectory, with its multipliers, as CSV. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "cli/inputs.h"
#include "input/read.h"
#include "model/file.h"
#include "model/number.h"
#include "report/trajectory_csv.h"

enum { DEFAULT_SAMPLES = 200, MOST_SAMPLES = 10000000, MOST_SWITCHES = 1000000 };

static int count_fields(const char *text)
{
    int count = 1;
    for (; *text; text++)
        count += *text == ',';
    return count;
}

static bool read_number(double *value, const char *text, Error *error)
{
    fmpq_t exact;
    fmpq_init(exact);
    const bool read = number_parse(exact, text, error);
    *value = read ? exact_round(exact, 0) : 0;
    fmpq_clear(exact);
    return read && (fabs(*value) < 1e280 || error_set(error, ERROR_INPUT, "%s is too large for floating point", text));
}

static bool read_list(double *values, slong count, const char *text, const char *things, Error *error)
{
    if (count_fields(text) != count)
        return error_set(error, ERROR_INPUT,
                         "expected a number for each of the %ld %s, with commas between, but got '%s'", (long)count,
                         things, text);
    char *copy = strdup(text), *rest = copy;
    bool read = true;
    for (slong i = 0; read && i < count; i++)
        read = read_number(values + i, strsep(&rest, ","), error);
    free(copy);
    return read;
}

static bool read_time(double *time, const char *text, Error *error)
{
    return read_number(time, text, error) &&
           (*time > 0 || error_set(error, ERROR_INPUT, "expected a positive time, but got '%s'", text));
}

static bool read_count(long *count, const char *text, long most, Error *error)
{
    char *end;
    *count = strtol(text, &end, 10);
    return (!*end && *count >= 1 && *count <= most) ||
           error_set(error, ERROR_INPUT, "expected a whole number from 1 to %ld, but got '%s'", most, text);
}

/* "2", or "1:0.5,2:0.25" */
static bool read_spells(TrajectoryPlan *plan, const char *text, const System *system, Error *error)
{
    plan->spell_count = count_fields(text);
    plan->spells = ZEROS(ModeSpell, plan->spell_count);
    char *copy = strdup(text), *rest = copy;
    double period = 0;
    bool read = true;
    for (ModeSpell *spell = plan->spells; read && spell < plan->spells + plan->spell_count; spell++) {
        char *duration = strsep(&rest, ",");
        read = read_count(&spell->mode, strsep(&duration, ":"), system->mode_count, error);
        spell->duration = INFINITY;
        if (read && duration)
            read = read_time(&spell->duration, duration, error);
        else if (read && rest)
            read = error_set(error, ERROR_INPUT, "each mode but the last needs a duration, as in 1:0.5,2:0.25");
        period += spell->duration;
    }
    free(copy);
    return read &&
           (plan->until / period * plan->spell_count <= MOST_SWITCHES ||
            error_set(error, ERROR_INPUT, "that passes the limit of %d switches; try --weights", MOST_SWITCHES));
}

static bool read_weights(TrajectoryPlan *plan, const char *text, const System *system, Error *error)
{
    plan->weights = ZEROS(double, system->mode_count);
    if (!read_list(plan->weights, system->mode_count, text, "modes", error))
        return false;
    double sum = 0, least = 0;
    for (slong k = 0; k < system->mode_count; k++) {
        sum += plan->weights[k];
        least = fmin(least, plan->weights[k]);
    }
    return (least == 0 && fabs(sum - 1) < 1e-12) ||
           error_set(error, ERROR_INPUT, "the weights must be nonnegative and sum to 1, as in 1/3,2/3");
}

static bool read_plan(TrajectoryPlan *plan, const Arguments *arguments, const System *system, Error *error)
{
    const char *samples = arguments_get(arguments, "--samples"), *mode = arguments_get(arguments, "--mode");
    const char *weights = arguments_get(arguments, "--weights");
    if (!read_list(plan->start, system->n, arguments_get(arguments, "--from"), "states", error))
        return error_locate(error, "--from");
    if (!read_time(&plan->until, arguments_get(arguments, "--until"), error))
        return error_locate(error, "--until");
    if (samples && !read_count(&plan->samples, samples, MOST_SAMPLES, error))
        return error_locate(error, "--samples");
    if (mode && weights)
        return error_set(error, ERROR_INPUT, "--mode and --weights contradict each other; give one of them");
    if (weights)
        return read_weights(plan, weights, system, error) || error_locate(error, "--weights");
    if (!mode && system->mode_count > 1)
        fputs("Following mode 1. --mode chooses another, or switches between them.\n", stderr);
    return read_spells(plan, mode ? mode : "1", system, error) || error_locate(error, "--mode");
}

static bool write_trajectory(FILE *stream, const TrajectoryPlan *plan, const System *system, Error *error)
{
    TrajectoryEnd end;
    if (!trajectory_write_csv(stream, &end, plan, system, error))
        return false;
    if (end.projected)
        fputs("The start lies outside the cone, so it was projected on it.\n", stderr);
    if (end.escaped)
        fprintf(stderr, "The state blows up: it reaches size %.3g at t = %.10g, where the rows end.\n", end.size,
                end.time);
    return true;
}

static bool write_output(const char *path, const TrajectoryPlan *plan, const System *system, Error *error)
{
    if (!path || strcmp(path, "-") == 0)
        return write_trajectory(stdout, plan, system, error);
    OutputFile file;
    if (!output_open(&file, path, error))
        return false;
    if (write_trajectory(file.stream, plan, system, error))
        return output_commit(&file, error);
    output_discard(&file);
    return false;
}

static bool simulate(const Arguments *arguments, Error *error)
{
    System *system = inputs_check_output(arguments, error) ? system_read(arguments->operand, error) : NULL;
    if (!system)
        return false;
    TrajectoryPlan plan = {.start = ZEROS(double, system->n), .samples = DEFAULT_SAMPLES};
    const bool done = read_plan(&plan, arguments, system, error) &&
                      write_output(arguments_get(arguments, "--output"), &plan, system, error);
    flint_free(plan.start);
    flint_free(plan.spells);
    flint_free(plan.weights);
    system_destroy(system);
    return done;
}

const Command simulate_command = {
    .name = "simulate",
    .operand = "SYSTEM",
    .summary = "follow one trajectory, and write its states and multipliers as CSV",
    .options =
        {
            {.name = "--from", .value = "X1,X2,...", .help = "the start, projected on the cone", .required = true},
            {.name = "--until", .value = "T", .help = "the final time", .required = true},
            {.name = "--output", .value = "FILE.csv", .help = "write here, not to standard output", .alias = "-o"},
            {.name = "--samples", .value = "N", .help = "equal steps between rows (200); each event adds a row"},
            {.name = "--mode", .value = "K[:T,...]", .help = "the mode, or a cycle of modes with their durations"},
            {.name = "--weights", .value = "W1,W2,...", .help = "blend the modes, as very fast switching does"},
        },
    .examples = "  conelyap simulate plant.yaml --from 1,0.5 --until 10 -o run.csv\n"
                "  conelyap simulate switched.yaml --from 1,1 --until 10 --mode 1:0.5,2:0.25\n",
    .run = simulate,
};
