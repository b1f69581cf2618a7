#include "proof/claims.h"

#include <flint/fmpq_vec.h>

#include "model/json.h"
#include "model/number.h"
#include "model/polynomial.h"
#include "proof/definite.h"

static const struct {
    const char *key, *kind;
} owners[] = {
    {"P", "matrix"}, {"p", "matrix"}, {"polynomial", "shaped"}, {"second", "shaped"}, {"coefficients", "pieces"},
};

/* NULL for a witness that is no function. */
static const json_t *function_of(const json_t *certificate)
{
    const json_t *witness = json_object_get(certificate, "witness");
    if (json_has_text(certificate, "verdict", "stable"))
        return json_object_get(certificate, "lyapunov");
    return json_has_text(witness, "kind", "function") || json_has_text(witness, "kind", "pieces") ? witness : NULL;
}

bool claims_fit_proof(const json_t *certificate, Error *error)
{
    const json_t *function = function_of(certificate), *proof = json_object_get(certificate, "proof");
    for (size_t i = 0; i < sizeof owners / sizeof *owners; i++)
        if (json_object_get(function, owners[i].key) && !json_has_text(proof, "kind", owners[i].kind))
            return error_set(error, ERROR_REJECTED, "the function has \"%s\", which only a %s proof covers",
                             owners[i].key, owners[i].kind);
    return true;
}

static bool check_direction(const json_t *json, const Function *quadratic, const System *system, Error *error)
{
    const slong n = system->n;
    fmpq *direction = _fmpq_vec_init(n + 2), *square = direction + n, *value = square + 1;
    const bool read = numbers_from_json(direction, n, json, error);
    _fmpq_vec_dot(square, direction, direction, n);
    polynomial_evaluate(value, quadratic->h, direction, system->ctx);
    const bool holds =
        read && ((!fmpq_is_zero(square) && fmpq_sgn(value) <= 0) ||
                 error_set(error, ERROR_REJECTED, "it is not a point other than the origin with V <= 0"));
    _fmpq_vec_clear(direction, n + 2);
    return holds || error_locate(error, "spectrum: direction");
}

bool claims_check_spectrum(const json_t *spectrum, const Function *quadratic, const System *system, Error *error)
{
    if (!spectrum)
        return true;
    if (!quadratic)
        return error_set(error, ERROR_REJECTED, "only a quadratic form has a spectrum");
    const bool definite = quadratic_is_definite(quadratic->h, system->ctx);
    if (definite != json_is_true(json_object_get(spectrum, "positive_definite")))
        return error_set(error, ERROR_REJECTED, "V is %spositive definite, but the spectrum says otherwise",
                         definite ? "" : "not ");
    return definite || check_direction(json_object_get(spectrum, "direction"), quadratic, system, error);
}
