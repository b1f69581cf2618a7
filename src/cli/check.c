/* conelyap check: proves or refutes a Lyapunov function that the user brings. */
#include "cli/inputs.h"
#include "input/read.h"
#include "methods/candidate.h"
#include "methods/matrix/appraise.h"
#include "methods/matrix/rows.h"
#include "model/large.h"
#include "model/polynomial.h"
#include "parallel/clock.h"
#include "proof/matrix/function.h"
#include "report/text_candidate.h"
#include "search/envelope.h"
#include "search/usage.h"

static const double DEFAULT_SECONDS = 60;

/* A function of x - x*, in the forms that suit the system. */
typedef struct {
    Function function;     /* zero for a large system */
    MatrixFunction matrix; /* of degree 0 unless the system is for the matrix methods, and V quadratic */
} Candidate;

static bool is_past(void *deadline)
{
    return clock_seconds() > *(const double *)deadline;
}

static bool read_matrix(Candidate *candidate, const char *text, const System *system, Error *error)
{
    if (!inputs_read_quadratic(&candidate->matrix.coefficients, text, system, error))
        return false;
    candidate->matrix.degree = matrix_methods_suit(system) ? 2 : 0;
    candidate->function.degree = 2;
    if (system->kind != SYSTEM_LARGE)
        form_set_matrix(candidate->function.h, &candidate->matrix.coefficients, 2, system->ctx);
    return sparse_matrix_count(&candidate->matrix.coefficients) > 0 || error_set(error, ERROR_INPUT, "P is zero");
}

static bool translate(fmpq_mpoly_t h, const fmpq *centre, const System *system, Error *error)
{
    fmpq_mpoly_struct *x = polynomials_create(system->n + 1, system->ctx), *given = x + system->n;
    for (slong i = 0; i < system->n; i++) {
        fmpq_mpoly_gen(x + i, i, system->ctx);
        fmpq_mpoly_add_fmpq(x + i, x + i, centre + i, system->ctx);
    }
    fmpq_mpoly_swap(given, h, system->ctx);
    const bool fits = polynomial_compose(h, given, x, system->ctx, system->ctx, error);
    polynomials_destroy(x, system->n + 1, system->ctx);
    return fits;
}

/* V(x) becomes V(x* + z) - V(x*). An irrational x* cannot be typed, so there the variables stand for z already. */
static bool centre(Function *function, const System *system, Error *error)
{
    const Equilibrium *rest = system->equilibrium;
    if (function->r > 0)
        return system->kind == SYSTEM_CONIC ||
               error_set(error, ERROR_INPUT, "for this system the candidate must be a polynomial");
    if (rest && !fmpq_is_zero(rest->radius)) {
        fputs("The equilibrium is irrational, so the candidate's variables stand for the deviations from it.\n",
              stderr);
        return polynomial_low_degree(function->h, system->ctx) > 0 ||
               error_set(error, ERROR_INPUT, "a function of the deviations must vanish where they do");
    }
    if (rest && !translate(function->h, rest->x, system, error))
        return false;
    fmpq_mpoly_t constant;
    fmpq_mpoly_init(constant, system->ctx);
    polynomial_part(constant, function->h, 0, system->ctx);
    if (!fmpq_mpoly_is_zero(constant, system->ctx))
        fputs("V is the candidate less its value at the equilibrium.\n", stderr);
    fmpq_mpoly_sub(function->h, function->h, constant, system->ctx);
    fmpq_mpoly_clear(constant, system->ctx);
    return true;
}

static bool read_expression(Candidate *candidate, const char *text, const System *system, Error *error)
{
    Function *function = &candidate->function;
    if (system->kind == SYSTEM_LARGE)
        return error_set(error, ERROR_INPUT, "with %ld states, give V = x'P x by a file that holds P", system->n);
    if (!function_parse(function, text, system, error) || !centre(function, system, error))
        return false;
    if (!matrix_methods_suit(system) || function->r > 0 || function->degree != 2 ||
        polynomial_low_degree(function->h, system->ctx) != 2)
        return true;
    candidate->matrix.degree = 2;
    return form_init_matrix(&candidate->matrix.coefficients, function->h, 2, system->ctx, error);
}

static bool read_inputs(Candidate *candidate, Settings *settings, const Arguments *arguments, const System *system,
                        Error *error)
{
    const char *text = arguments_get(arguments, "--candidate"), *seconds = arguments_get(arguments, "--time-limit");
    if (!(quadratic_detect(text) ? read_matrix : read_expression)(candidate, text, system, error))
        return error_locate(error, "--candidate");
    if (seconds && !settings_set(settings, "time-limit", seconds, error))
        return error_locate(error, "--time-limit");
    return inputs_check_output(arguments, error);
}

static json_t *make_result(const Judgement *judgement, const Candidate *candidate, const System *system)
{
    const char *status = judgement->certificate ? "proved" : judgement->counterexample ? "refuted" : "undecided";
    const Estimate skipped = judgement->skipped;
    json_t *result = envelope_create(system, judgement->certificate);
    json_t *block = json_pack("{ss so sO* sO*}", "status", status, "function",
                              candidate->matrix.degree ? matrix_function_to_json(&candidate->matrix, system)
                                                       : function_to_json(&candidate->function, system),
                              "counterexample", judgement->counterexample, "weak", judgement->weak);
    if (!judgement->certificate && skipped.seconds > 0)
        json_object_set_new(
            block, "skipped",
            json_pack("{sf sf}", "seconds", fmin(skipped.seconds, 1e300), "bytes", fmin(skipped.bytes, 1e300)));
    json_object_set_new(result, "candidate", block);
    return result;
}

static void deliver(json_t *json, const char *output, Error *error)
{
    const bool prints_json = output && strcmp(output, "-") == 0;
    Result *result = result_from_json(json, error);
    if (!result)
        return;
    if (!prints_json)
        text_print_candidate(stdout, result);
    if (output && !result_write(prints_json ? "/dev/stdout" : output, json, error))
        error->kind = ERROR_RUNTIME;
    else if (result->verdict != VERDICT_STABLE)
        error_set(error, ERROR_REJECTED, "%s", "");
    result_destroy(result);
}

static PetscErrorCode judge(const Candidate *candidate, Group group, double seconds, const char *output, Error *error)
{
    double deadline = clock_seconds() + seconds;
    Judgement judgement = {0};

    PetscFunctionBeginUser;
    group.must_stop = is_past;
    group.data = &deadline;
    if (candidate->matrix.degree)
        PetscCall(matrix_appraise(&candidate->matrix.coefficients, &group, &judgement.certificate,
                                  &judgement.counterexample));
    if (!judgement.certificate && !judgement.counterexample && group.system->kind != SYSTEM_LARGE)
        PetscCall(candidate_judge(&candidate->function, &group, seconds, &judgement));
    json_t *result = make_result(&judgement, candidate, group.system);
    deliver(result, output, error);
    json_decref(result);
    judgement_clear(&judgement);
    PetscFunctionReturn(0);
}

static PetscErrorCode run_check(const Arguments *arguments, Error *error)
{
    System *system = inputs_read_system(arguments, error);
    Settings settings = {.time_limit = DEFAULT_SECONDS};
    Group group = {.comm = PETSC_COMM_SELF, .system = system};
    Candidate candidate = {0};

    PetscFunctionBeginUser;
    if (!system)
        PetscFunctionReturn(0);
    PetscCall(usage_fair_memory(PETSC_COMM_SELF, &group.memory_limit));
    function_init(&candidate.function, system);
    if (read_inputs(&candidate, &settings, arguments, system, error))
        PetscCall(judge(&candidate, group, settings.time_limit, arguments_get(arguments, "--output"), error));
    function_clear(&candidate.function, system);
    matrix_function_clear(&candidate.matrix);
    system_destroy(system);
    PetscFunctionReturn(0);
}

const Command check_command = {
    .name = "check",
    .operand = "SYSTEM",
    .summary = "prove or refute a Lyapunov function of your own",
    .options =
        {
            {"--candidate", "EXPRESSION", "a polynomial, a form over a power of the squared norm, or a matrix P", NULL,
             true},
            {"--output", "RESULT.json", "save the proof or the point; - prints it instead of the text", "-o", false},
            {.name = "--set", .value = "NAME=VALUE", .help = "give a parameter another value; may be repeated"},
            {.name = "--time-limit", .value = "SECONDS", .help = "then give up (default 60)"},
        },
    .examples = "  conelyap check plant.yaml --candidate 'x1^2 + x1*x2 + x2^2'\n"
                "  conelyap check plant.yaml --candidate '(x1^4 + x2^4)/(x1^2 + x2^2)' -o proof.json\n"
                "  conelyap check network.yaml --candidate P.mtx\n",
    .run_on_first = run_check,
};
