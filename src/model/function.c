#include "model/function.h"

#include "model/limits.h"
#include "model/polynomial.h"

void function_init(Function *function, const System *system)
{
    function->r = function->degree = 0;
    fmpq_mpoly_init(function->h, system->ctx);
}

void function_clear(Function *function, const System *system)
{
    fmpq_mpoly_clear(function->h, system->ctx);
}

bool function_check_form(const Function *function, const System *system, ErrorKind kind, Error *error)
{
    const slong low = polynomial_low_degree(function->h, system->ctx);
    const slong high = fmpq_mpoly_total_degree_si(function->h, system->ctx);
    if (high < 0)
        return error_set(error, kind, "the function is zero");
    if (low != high)
        return error_set(error, kind, "the function is not homogeneous: it has terms of degrees %ld and %ld",
                         low - 2 * function->r, high - 2 * function->r);
    if (high != function->degree)
        return error_set(error, kind, "the numerator has degree %ld, not the stated %ld", high, function->degree);
    if (high <= 2 * function->r)
        return error_set(error, kind, "the numerator's degree, %ld, must be above the denominator's, %ld", high,
                         2 * function->r);
    return true;
}

json_t *function_to_json(const Function *function, const System *system)
{
    return json_pack("{sIsIso}", "r", (json_int_t)function->r, "degree", (json_int_t)function->degree, "numerator",
                     polynomial_to_json(function->h, system->ctx));
}

static bool degree_from_json(slong *degree, const json_t *json, const char *key, Error *error)
{
    const json_t *entry = json_object_get(json, key);
    if (!json_is_integer(entry) || json_integer_value(entry) < 0)
        return error_set(error, ERROR_REJECTED, "\"%s\" must be a whole number from 0 up", key);
    if (json_integer_value(entry) > LIMIT_DEGREE)
        return error_set(error, ERROR_INPUT, "\"%s\" is past the limit of %d", key, LIMIT_DEGREE);
    *degree = json_integer_value(entry);
    return true;
}

bool function_from_json(Function *function, const json_t *json, const System *system, Error *error)
{
    return degree_from_json(&function->r, json, "r", error) &&
           degree_from_json(&function->degree, json, "degree", error) &&
           polynomial_from_json(function->h, json_object_get(json, "numerator"), system->ctx, error) &&
           function_check_form(function, system, ERROR_REJECTED, error);
}

void function_evaluate(fmpq_t value, const Function *function, const fmpq *point, const System *system)
{
    fmpq_t denominator;
    fmpq_init(denominator);
    for (slong j = 0; j < system->n; j++)
        fmpq_addmul(denominator, point + j, point + j);
    fmpq_pow_si(denominator, denominator, function->r);
    polynomial_evaluate(value, function->h, point, system->ctx);
    fmpq_div(value, value, denominator);
    fmpq_clear(denominator);
}
