#include "proof/candidate.h"

#include <flint/fmpq_vec.h>

#include "model/json.h"
#include "model/large.h"
#include "model/number.h"
#include "proof/counterexample.h"
#include "proof/matrix/function.h"
#include "proof/matrix/refutation.h"
#include "proof/shaped/shaped.h"

/* A polynomial of any shape, or a form over a power of the norm. */
static bool read_function(Function *function, const json_t *json, const System *system, Error *error)
{
    if (system->kind == SYSTEM_LARGE)
        return error_set(error, ERROR_REJECTED, "the function of a large system is a matrix");
    if (json_integer_value(json_object_get(json, "r")) != 0)
        return function_from_json(function, json, system, error);
    Shape shape;
    shape_init(&shape, system);
    const bool read = shape_from_json(&shape, json, error) &&
                      (!shape_uses_lambda(&shape) || error_set(error, ERROR_REJECTED, "the function uses lambda"));
    shape_get_function(function, &shape);
    shape_clear(&shape);
    return read;
}

static bool is_positive_multiple(const Function *a, const Function *b, const System *system)
{
    return a->r == b->r && fmpq_sgn(a->h->content) == fmpq_sgn(b->h->content) &&
           fmpz_mpoly_equal(a->h->zpoly, b->h->zpoly, system->ctx->zctx);
}

static bool is_the_proved_matrix(const Result *result, const json_t *json, Error *error)
{
    MatrixFunction given = {0}, proved = {0};
    const bool same =
        matrix_function_from_json(&given, json, result->system, error) &&
        matrix_function_from_json(&proved, json_object_get(result->json, "lyapunov"), result->system, error) &&
        given.degree == proved.degree && sparse_matrix_equal(&given.coefficients, &proved.coefficients);
    matrix_function_clear(&given);
    matrix_function_clear(&proved);
    return same;
}

static bool is_the_proved_function(const Result *result, const json_t *json, Error *error)
{
    if (json_is_matrix_function(json) || !result->has_function)
        return is_the_proved_matrix(result, json, error);
    Function function;
    function_init(&function, result->system);
    const bool same = read_function(&function, json, result->system, error) &&
                      is_positive_multiple(&function, &result->function, result->system);
    function_clear(&function, result->system);
    return same;
}

static json_t *refute_matrix(const fmpq *point, const json_t *json, const System *system, Error *error)
{
    MatrixFunction function = {0};
    Linear *linear = system_get_linear(system, error);
    json_t *found = NULL;
    if (linear && matrix_function_from_json(&function, json, system, error) && function.degree == 2)
        found = matrix_counterexample_at(point, &function.coefficients, linear);
    if (linear)
        linear_release(linear);
    matrix_function_clear(&function);
    return found;
}

static json_t *refute_polynomial(const fmpq *point, const json_t *json, bool in_state, const System *system,
                                 Error *error)
{
    Function function;
    function_init(&function, system);
    json_t *found = read_function(&function, json, system, error)
                        ? (in_state ? counterexample_in_state : counterexample_at)(point, &function, system)
                        : NULL;
    function_clear(&function, system);
    return found;
}

static bool is_refuted(const json_t *json, const json_t *counterexample, const System *system, Error *error)
{
    fmpq *point = _fmpq_vec_init(system->n);
    json_t *found = NULL;
    if (numbers_from_json(point, system->n, json_object_get(counterexample, "point"), error))
        found = json_is_matrix_function(json)
                    ? refute_matrix(point, json, system, error)
                    : refute_polynomial(point, json, json_object_get(counterexample, "scope"), system, error);
    const bool same = json_equal(found, counterexample);
    json_decref(found);
    _fmpq_vec_clear(point, system->n);
    return same;
}

static bool read_matrix_as_shape(Shape *shape, const json_t *json, Error *error)
{
    const System *system = shape->system;
    MatrixFunction function = {0};
    fmpq_mpoly_t h;
    fmpq_mpoly_init(h, system->ctx);
    const bool read = matrix_function_from_json(&function, json, system, error);
    if (read && system->kind != SYSTEM_LARGE) {
        matrix_function_get_polynomial(h, &function, system->ctx);
        shape_set_states(shape, h);
    }
    fmpq_mpoly_clear(h, system->ctx);
    matrix_function_clear(&function);
    return read;
}

static bool check_weak(const json_t *json, const json_t *proof, const System *system, Error *error)
{
    Shape shape;
    shape_init(&shape, system);
    const bool holds = (json_is_matrix_function(json) ? read_matrix_as_shape : shape_from_json)(&shape, json, error) &&
                       shaped_check_weak(proof, &shape, error);
    shape_clear(&shape);
    return holds || error_locate(error, "candidate: weak");
}

bool candidate_check(const Result *result, Error *error)
{
    const json_t *block = json_object_get(result->json, "candidate"), *function = json_object_get(block, "function");
    const json_t *counterexample = json_object_get(block, "counterexample"), *weak = json_object_get(block, "weak");
    if (!block)
        return true;
    const char *status = counterexample ? "refuted" : result->verdict == VERDICT_STABLE ? "proved" : "undecided";
    if (!json_has_text(block, "status", status) ||
        (result->verdict != VERDICT_UNKNOWN && (strcmp(status, "proved") != 0 || weak)))
        return error_set(error, ERROR_REJECTED, "the candidate's status does not agree with the rest of the result");
    if (result->verdict == VERDICT_STABLE && !is_the_proved_function(result, function, error))
        return error_set(error, ERROR_REJECTED, "the candidate is not the function that is proved");
    if (counterexample && !is_refuted(function, counterexample, result->system, error))
        return error_set(error, ERROR_REJECTED, "the counterexample is not what the candidate does at that point");
    return !weak || check_weak(function, weak, result->system, error);
}

const char *candidate_finding(const Result *result)
{
    const json_t *block = json_object_get(result->json, "candidate");
    const bool refuted = json_object_get(block, "counterexample");
    if (json_object_get(block, "weak"))
        return refuted ? "the candidate is positive and never grows, but does not decrease at the stated point"
                       : "the candidate is positive and never grows";
    return refuted ? "the candidate fails at the stated point" : NULL;
}
