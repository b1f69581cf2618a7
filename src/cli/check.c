/* conelyap check: proves or refutes a Lyapunov function that the user brings. */
#include "cli/inputs.h"
#include "input/read.h"
#include "methods/candidate.h"
#include "model/number.h"
#include "parallel/clock.h"
#include "report/text.h"
#include "search/envelope.h"
#include "search/usage.h"

static const double DEFAULT_SECONDS = 60;

static bool is_past(void *deadline)
{
    return clock_seconds() > *(const double *)deadline;
}

static void print_number(const char *label, const json_t *json)
{
    fmpq_t value;
    Error error;
    fmpq_init(value);
    number_from_json(value, json, &error);
    printf("  %s = %s", label, json_string_value(json));
    if (!fmpz_is_one(fmpq_denref(value)))
        printf(", about %.6g", fmpq_get_d(value));
    putchar('\n');
    fmpq_clear(value);
}

static void print_counterexample(const json_t *found, const System *system)
{
    const json_t *walls = json_object_get(found, "walls"), *slope = json_object_get(found, "slope");
    printf("refuted: V %s at the point ", slope ? "does not decrease" : "is not positive");
    text_print_vector(stdout, json_object_get(found, "point"));
    if (json_array_size(walls) == 0) {
        fputs(", inside the cone", stdout);
    } else {
        fputs(", on the face with the walls ", stdout);
        text_print_vector(stdout, walls);
    }
    if (slope && system->mode_count > 1)
        printf(", in mode %d", (int)json_integer_value(json_object_get(found, "mode")));
    puts(".");
    if (json_is_true(json_object_get(found, "lowest_degree_part")))
        puts("  These values are those of the lowest-degree part, which prevails on this ray near the origin.");
    print_number("V", json_object_get(found, "value"));
    if (!slope)
        return;
    fputs("  x' = ", stdout);
    text_print_vector(stdout, json_object_get(found, "velocity"));
    putchar('\n');
    print_number("V'", slope);
}

static void print_judgement(const Judgement *judgement, const Function *candidate, const System *system)
{
    const json_t *lyapunov = json_object_get(judgement->certificate, "lyapunov");
    const char *level = json_string_value(json_object_get(lyapunov, "level"));
    if (judgement->counterexample) {
        print_counterexample(judgement->counterexample, system);
    } else if (lyapunov) {
        printf("proved: V is a Lyapunov function, so the origin is %s asymptotically stable.\n",
               level ? "locally" : "globally");
        text_print_function(stdout, "V", candidate, system);
        if (level)
            printf("  Every trajectory that starts in the cone with V <= %s tends to the origin.\n", level);
        text_print_spectrum(stdout, json_object_get(lyapunov, "spectrum"));
    } else {
        puts("undecided: neither a proof nor a point against V was found.\n"
             "  V or its slope may just touch zero on the cone; if not, a longer --time-limit may decide.");
    }
}

static bool write_judgement(const char *path, const Judgement *judgement, const Function *candidate,
                            const System *system, Error *error)
{
    const char *status = judgement->certificate ? "proved" : judgement->counterexample ? "refuted" : "undecided";
    json_t *result = envelope_create(system, judgement->certificate);
    json_object_set_new(result, "candidate",
                        json_pack("{ss so sO*}", "status", status, "function", function_to_json(candidate, system),
                                  "counterexample", judgement->counterexample));
    const bool written = result_write(strcmp(path, "-") ? path : "/dev/stdout", result, error);
    json_decref(result);
    if (!written)
        error->kind = ERROR_RUNTIME;
    return written;
}

static PetscErrorCode judge(const Function *candidate, Group group, double seconds, const char *output, Error *error)
{
    double deadline = clock_seconds() + seconds;
    Judgement judgement;

    PetscFunctionBeginUser;
    group.must_stop = is_past;
    group.data = &deadline;
    PetscCall(candidate_judge(candidate, &group, seconds, &judgement));
    if (!output || strcmp(output, "-") != 0)
        print_judgement(&judgement, candidate, group.system);
    if ((!output || write_judgement(output, &judgement, candidate, group.system, error)) && !judgement.certificate)
        error_set(error, ERROR_REJECTED, "%s", "");
    json_decref(judgement.certificate);
    json_decref(judgement.counterexample);
    PetscFunctionReturn(0);
}

static bool read_inputs(Function *candidate, Settings *settings, const Arguments *arguments, const System *system,
                        Error *error)
{
    const char *seconds = arguments_get(arguments, "--time-limit");
    if (!function_parse(candidate, arguments_get(arguments, "--candidate"), system, error))
        return error_locate(error, "--candidate");
    if (seconds && !settings_set(settings, "time-limit", seconds, error))
        return error_locate(error, "--time-limit");
    return inputs_check_output(arguments, error);
}

static PetscErrorCode run_check(const Arguments *arguments, Error *error)
{
    System *system = system_read(arguments->operand, error);
    Settings settings = {.time_limit = DEFAULT_SECONDS};
    Group group = {.comm = PETSC_COMM_SELF, .system = system};
    Function candidate;

    PetscFunctionBeginUser;
    if (!system)
        PetscFunctionReturn(0);
    PetscCall(usage_fair_memory(PETSC_COMM_SELF, &group.memory_limit));
    function_init(&candidate, system);
    if (read_inputs(&candidate, &settings, arguments, system, error))
        PetscCall(judge(&candidate, group, settings.time_limit, arguments_get(arguments, "--output"), error));
    function_clear(&candidate, system);
    system_destroy(system);
    PetscFunctionReturn(0);
}

const Command check_command = {
    .name = "check",
    .operand = "SYSTEM",
    .summary = "prove or refute a Lyapunov function of your own",
    .options =
        {
            {"--candidate", "EXPRESSION", "a homogeneous polynomial, or one over a power of the squared norm", NULL,
             true},
            {"--output", "RESULT.json", "save the proof or the point; - prints it instead of the text", "-o", false},
            {.name = "--time-limit", .value = "SECONDS", .help = "then give up (default 60)"},
        },
    .examples = "  conelyap check plant.yaml --candidate 'x1^2 + x1*x2 + x2^2'\n"
                "  conelyap check plant.yaml --candidate '(x1^4 + x2^4)/(x1^2 + x2^2)' -o proof.json\n",
    .run_on_first = run_check,
};
