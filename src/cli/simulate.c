/* conelyap simulate: one trajectory, with its multipliers, as CSV. */
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "cli/inputs.h"
#include "input/decimal.h"
#include "model/file.h"
#include "report/trajectory_csv.h"
#include "report/words.h"

enum { DEFAULT_SAMPLES = 200, MOST_SAMPLES = 10000000, MOST_SWITCHES = 1000000, DEFAULT_CYCLES = 10 };

static const double NEAR = 1e-3; /* of the way to a witness that is proved only near the equilibrium */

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
    const bool read = decimal_parse(exact, text, error);
    *value = read ? exact_round(exact, 0) : 0;
    fmpq_clear(exact);
    return read && (fabs(*value) < 1e280 || error_set(error, ERROR_INPUT, "%s is too large for floating point", text));
}

/* A list that ends in ",..." repeats its last number. */
static bool read_list(double *values, slong count, const char *text, const char *things, Error *error)
{
    const char *last = strrchr(text, ',');
    const bool repeats = last && strcmp(last, ",...") == 0;
    const slong given = count_fields(text) - repeats;
    if (repeats ? given > count : given != count)
        return error_set(error, ERROR_INPUT,
                         "expected a number for each of the %ld %s, with commas between, but got '%.80s'; "
                         "a list that ends in ,... repeats its last number",
                         (long)count, things, text);
    char *copy = strdup(text), *rest = copy;
    bool read = true;
    for (slong i = 0; read && i < given; i++)
        read = read_number(values + i, strsep(&rest, ","), error);
    for (slong i = given; i < count; i++)
        values[i] = values[given - 1];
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
    bool read = true;
    for (ModeSpell *spell = plan->spells; read && spell < plan->spells + plan->spell_count; spell++) {
        char *duration = strsep(&rest, ",");
        read = read_count(&spell->mode, strsep(&duration, ":"), system->mode_count, error);
        spell->duration = INFINITY;
        if (read && duration)
            read = read_time(&spell->duration, duration, error);
        else if (read && rest)
            read = error_set(error, ERROR_INPUT, "each mode but the last needs a duration, as in 1:0.5,2:0.25");
    }
    free(copy);
    return read;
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

static bool read_start(TrajectoryPlan *plan, const char *text, const Witness *witness, const System *system,
                       Error *error)
{
    if (text)
        return read_list(plan->start, system->n, text, "states", error) || error_locate(error, "--from");
    if (witness->kind == WITNESS_NONE)
        return error_set(error, ERROR_INPUT, "simulate needs --from, unless it is given a result with a witness");
    const double scale = witness->on_curve || witness_scales(system) ? 1 : NEAR;
    for (slong i = 0; i < system->n; i++)
        plan->start[i] =
            scale * witness->direction[i] + (system->equilibrium ? exact_round(system->equilibrium->x + i, 0) : 0);
    fputs("Starting on the witness. --from chooses another start.\n", stderr);
    return true;
}

static bool read_until(TrajectoryPlan *plan, const char *text, const Witness *witness, Error *error)
{
    if (text)
        return read_time(&plan->until, text, error) || error_locate(error, "--until");
    plan->until = DEFAULT_CYCLES * spells_period(witness->spells, witness->spell_count);
    return plan->until > 0 ||
           error_set(error, ERROR_INPUT, "simulate needs --until, unless it is given a result with a schedule");
}

static void switch_as_witness(TrajectoryPlan *plan, const Witness *witness, const System *system)
{
    plan->spell_count = witness->spell_count;
    plan->spells = ZEROS(ModeSpell, plan->spell_count);
    for (int k = 0; k < plan->spell_count; k++)
        plan->spells[k] = witness->spells[k];
    plan->weights = ZEROS(double, system->mode_count);
    for (slong k = 0; witness->weights && k < system->mode_count; k++)
        plan->weights[k] = exact_round(witness->weights + k, 0);
    fprintf(stderr, "Following the %s of the witness. --mode chooses another.\n",
            witness->spells ? "schedule" : "blend");
}

static bool read_switching(TrajectoryPlan *plan, const Arguments *arguments, const Witness *witness,
                           const System *system, Error *error)
{
    const char *mode = arguments_get(arguments, "--mode"), *weights = arguments_get(arguments, "--weights");
    if (mode && weights)
        return error_set(error, ERROR_INPUT, "--mode and --weights contradict each other; give one of them");
    if (weights)
        return read_weights(plan, weights, system, error) || error_locate(error, "--weights");
    if (!mode && (witness->spells || (witness->weights && system->mode_count > 1))) {
        switch_as_witness(plan, witness, system);
        return true;
    }
    if (!mode && system->mode_count > 1)
        fputs("Following mode 1. --mode chooses another, or switches between them.\n", stderr);
    return read_spells(plan, mode ? mode : "1", system, error) || error_locate(error, "--mode");
}

static bool read_plan(TrajectoryPlan *plan, const Arguments *arguments, const Witness *witness, const System *system,
                      Error *error)
{
    const char *samples = arguments_get(arguments, "--samples");
    if (!read_start(plan, arguments_get(arguments, "--from"), witness, system, error) ||
        !read_until(plan, arguments_get(arguments, "--until"), witness, error))
        return false;
    if (samples && !read_count(&plan->samples, samples, MOST_SAMPLES, error))
        return error_locate(error, "--samples");
    return read_switching(plan, arguments, witness, system, error) &&
           (plan->until * plan->spell_count <= MOST_SWITCHES * spells_period(plan->spells, plan->spell_count) ||
            error_set(error, ERROR_INPUT, "--mode: that passes the limit of %d switches; try --weights",
                      MOST_SWITCHES));
}

static bool write_trajectory(FILE *stream, const TrajectoryPlan *plan, const System *system, Error *error)
{
    TrajectoryEnd end;
    if (!trajectory_write_csv(stream, &end, plan, system, error))
        return false;
    if (end.projected)
        fprintf(stderr, "The start lies outside %s, so it was projected on it.\n", words_set(system));
    if (end.stranded)
        fprintf(stderr, "No multipliers meet the contacts at t = %.10g, where the rows end.\n", end.time);
    else if (end.escaped)
        fprintf(stderr, "The state blows up%s: it reaches size %.3g at t = %.10g, where the rows end.\n",
                system->modes->q ? ", or a denominator vanishes" : "", end.size, end.time);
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

static bool follow(const Arguments *arguments, const Witness *witness, const System *system, Error *error)
{
    TrajectoryPlan plan = {.start = ZEROS(double, system->n), .samples = DEFAULT_SAMPLES};
    const bool done = read_plan(&plan, arguments, witness, system, error) &&
                      write_output(arguments_get(arguments, "--output"), &plan, system, error);
    flint_free(plan.start);
    flint_free(plan.spells);
    flint_free(plan.weights);
    return done;
}

static bool replay(const Arguments *arguments, const Result *result, Error *error)
{
    Report report;
    if (arguments_get(arguments, "--set"))
        return error_set(error, ERROR_INPUT, "--set needs the system file: in a result the parameters are fixed");
    if (!report_init(&report, result, error))
        return error_locate(error, "%s: the proof is not accepted", file_name(arguments->operand));
    const bool done = follow(arguments, &report.witness, result->system, error);
    report_clear(&report);
    return done;
}

/* Only a file can be read twice, so only a name that ends in .json is tried as a result. */
static Result *try_result(const char *path)
{
    const char *ending = strrchr(path, '.');
    Error ignored;
    return ending && strcasecmp(ending, ".json") == 0 ? result_read(path, &ignored) : NULL;
}

static bool simulate(const Arguments *arguments, Error *error)
{
    if (!inputs_check_output(arguments, error))
        return false;
    Result *result = try_result(arguments->operand);
    System *system = result ? NULL : inputs_read_motion(arguments, error);
    const bool done =
        result ? replay(arguments, result, error) : system && follow(arguments, &(Witness){0}, system, error);
    result_destroy(result);
    system_destroy(system);
    return done;
}

const Command simulate_command = {
    .name = "simulate",
    .operand = "SYSTEM",
    .summary = "follow one trajectory, or the witness of a result, and write it as CSV",
    .options =
        {
            {.name = "--from",
             .value = "X1,X2,...",
             .help = "the start, projected on the walls; 1,0,... repeats the 0"},
            {.name = "--until", .value = "T", .help = "the final time"},
            {.name = "--output", .value = "FILE.csv", .help = "write here, not to standard output", .alias = "-o"},
            {.name = "--samples", .value = "N", .help = "equal steps between rows (200); each event adds a row"},
            {.name = "--mode", .value = "K[:T,...]", .help = "the mode, or a cycle of modes with their durations"},
            {.name = "--weights", .value = "W1,W2,...", .help = "blend the modes, as very fast switching does"},
            {.name = "--set", .value = "NAME=VALUE", .help = "give a parameter another value; may be repeated"},
        },
    .examples = "  conelyap simulate plant.yaml --from 1,0.5 --until 10 -o run.csv\n"
                "  conelyap simulate switched.yaml --from 1,1 --until 10 --mode 1:0.5,2:0.25\n"
                "  conelyap simulate result.json -o witness.csv\n",
    .run = simulate,
};
