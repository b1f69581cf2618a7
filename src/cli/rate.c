/* conelyap rate: a system in, an exactly checked bracket on its rate of decay out. */
#include "report/rate.h"
#include "cli/inputs.h"
#include "cli/session.h"
#include "input/decimal.h"
#include "parallel/ranks.h"
#include "search/maps/rating.h"

static bool read_tolerance(double *tolerance, const Arguments *arguments, Error *error)
{
    const char *text = arguments_get(arguments, "--tolerance");
    if (!text)
        return true;
    fmpq_t value;
    fmpq_init(value);
    Error ignored;
    *tolerance = decimal_parse(value, text, &ignored) ? fmpq_get_d(value) : 0;
    fmpq_clear(value);
    return (*tolerance > 1e-100 && *tolerance < 1e100) ||
           error_set(error, ERROR_INPUT, "--tolerance: '%s' is not a positive number, such as 1e-3", text);
}

static void print_rate(FILE *stream, const Result *result, const void *subject)
{
    (void)subject;
    rate_print_text(stream, result);
}

static PetscErrorCode run_rate(const Arguments *arguments, Error *error)
{
    System *system = NULL;
    double tolerance = 0;
    Session session;

    PetscFunctionBeginUser;
    session_init(&session, arguments);
    if (read_tolerance(&tolerance, arguments, error) && ranks_is_first(PETSC_COMM_WORLD))
        system = inputs_read_system(arguments, error);
    session.job.system = system;
    session.job.agenda = &rating_agenda;
    session.job.subject = &tolerance;
    session.print = print_rate;
    if (system)
        session_configure(&session, arguments, error);
    PetscCall(session_run(&session, error));
    system_destroy(system);
    PetscFunctionReturn(0);
}

const Command rate_command = {
    .name = "rate",
    .operand = "SYSTEM",
    .summary = "prove how fast the state decays, or grows",
    .options =
        {
            {.name = "--tolerance", .value = "T", .help = "the width of the bracket (default: about three digits)"},
            {"--output", "RESULT.json", "save the bracket with its proofs; - prints it instead of the text", "-o",
             false},
            SESSION_OPTIONS,
        },
    .examples = "  conelyap rate plant.yaml\n"
                "  conelyap rate plant.yaml --tolerance 1e-6 -o rate.json\n",
    .run_collective = run_rate,
};
