#include "proof/forms.h"

#include "conditions/point.h"
#include "model/json.h"
#include "model/number.h"
#include "model/polynomial.h"
#include "model/reflection.h"
#include "proof/claims.h"
#include "proof/level.h"
#include "proof/ray.h"
#include "proof/ray_size.h"
#include "proof/verdict.h"

/* A key that is missing or malformed leaves the certificate unproved, which is not the user's mistake in usage. */
static bool reject_key(Error *error, const char *key)
{
    error->kind = ERROR_REJECTED;
    return error_locate(error, "%s", key);
}

static bool check_lyapunov(const json_t *proof, const Function *function, const fmpq *level, const System *system,
                           Error *error)
{
    Evidence evidence;
    if (!evidence_init(&evidence, proof, system, true, error))
        return false;
    const bool holds = evidence_check(&evidence, function, error) &&
                       (system_is_homogeneous(system) ||
                        level_check(json_object_get(proof, "region"), level, &evidence, function, error));
    evidence_clear(&evidence);
    return holds;
}

static bool check_stable(const json_t *certificate, const System *system, Error *error)
{
    const json_t *lyapunov = json_object_get(certificate, "lyapunov");
    bool local;
    Function function;
    fmpq_t level;
    function_init(&function, system);
    fmpq_init(level);
    const bool holds =
        (function_from_json(&function, lyapunov, system, error) || error_locate(error, "lyapunov")) &&
        scope_from_json(&local, level, certificate, error) &&
        check_lyapunov(json_object_get(certificate, "proof"), &function, local ? level : NULL, system, error) &&
        claims_check_spectrum(json_object_get(lyapunov, "spectrum"),
                              function.r == 0 && function.degree == 2 ? &function : NULL, system, error);
    fmpq_clear(level);
    function_clear(&function, system);
    return holds;
}

static bool check_negative_point(const json_t *witness, const Function *function, const System *system, Error *error)
{
    fmpq *point = _fmpq_vec_init(system->n);
    fmpq_t value;
    fmpq_init(value);
    bool holds =
        numbers_from_json(point, system->n, json_object_get(witness, "point"), error) || reject_key(error, "point");
    const slong wall = point_first_wall_crossed(system, point);
    if (holds && wall >= 0)
        holds = error_set(error, ERROR_REJECTED, "the witness's point lies beyond wall %ld", wall + 1);
    polynomial_evaluate(value, function->h, point, system->ctx);
    if (holds && fmpq_sgn(value) >= 0)
        holds = error_set(error, ERROR_REJECTED, "the instability function is not negative at its point");
    fmpq_clear(value);
    _fmpq_vec_clear(point, system->n);
    return holds;
}

/* V decreases along the lowest-degree part, and so near the origin along the field, and is negative arbitrarily near
 * the origin. A trajectory from there cannot stay close. */
bool forms_check_instability_function(const json_t *certificate, const System *system, Error *error)
{
    const json_t *witness = json_object_get(certificate, "witness");
    Function function;
    Evidence evidence;
    function_init(&function, system);
    bool holds = (function_from_json(&function, witness, system, error) || error_locate(error, "witness")) &&
                 check_negative_point(witness, &function, system, error) &&
                 evidence_init(&evidence, json_object_get(certificate, "proof"), system, false, error);
    if (holds) {
        holds = evidence_check(&evidence, &function, error);
        evidence_clear(&evidence);
    }
    function_clear(&function, system);
    return holds;
}

bool checker_allows_blend(const System *system)
{
    if (!system->oblique)
        return true;
    fmpq_mat_t coupling, transposed;
    fmpq_mat_init(coupling, system->m, system->m);
    fmpq_mat_init(transposed, system->m, system->m);
    fmpq_mat_mul(coupling, system->F, system->B);
    fmpq_mat_transpose(transposed, coupling);
    const bool continuous = fmpq_mat_equal(coupling, transposed) || matrix_is_h_matrix(coupling);
    fmpq_mat_clear(coupling);
    fmpq_mat_clear(transposed);
    return continuous;
}

/* Switching follows a proper blend for finite times only. That carries a trajectory out of a neighbourhood, but does
 * not keep one at rest for ever. */
static bool read_weights(fmpq *weights, const json_t *json, const System *system, bool growing, Error *error)
{
    if (!json && system->mode_count == 1) {
        fmpq_one(weights);
        return true;
    }
    if (!numbers_from_json(weights, system->mode_count, json, error))
        return reject_key(error, "weights");
    fmpq_t sum;
    fmpq_init(sum);
    slong used = 0;
    bool convex = true;
    for (slong k = 0; k < system->mode_count; k++) {
        fmpq_add(sum, sum, weights + k);
        used += !fmpq_is_zero(weights + k);
        convex = convex && fmpq_sgn(weights + k) >= 0;
    }
    convex = convex && fmpq_is_one(sum);
    fmpq_clear(sum);
    if (!convex)
        return error_set(error, ERROR_REJECTED, "the weights of the modes must be nonnegative and sum to 1");
    if (used > 1 && !growing)
        return error_set(error, ERROR_REJECTED, "equilibria of a blend of modes do not disprove attraction");
    return used == 1 || checker_allows_blend(system) ||
           error_set(error, ERROR_REJECTED, "under this reflection, switching need not follow a blend of the modes");
}

static bool check_witness(const json_t *certificate, const System *system, bool growing, Error *error)
{
    const json_t *witness = json_object_get(certificate, "witness");
    fmpq *weights = _fmpq_vec_init(system->mode_count);
    bool holds = read_weights(weights, json_object_get(witness, "weights"), system, growing, error);
    if (holds) {
        System *blend = system_blend(system, weights);
        holds = growing && json_has_text(witness, "kind", "function")
                    ? forms_check_instability_function(certificate, blend, error)
                    : ray_size_allows(witness, blend, error) && ray_check(witness, blend, growing, error);
        system_destroy(blend);
    }
    _fmpq_vec_clear(weights, system->mode_count);
    return holds;
}

bool forms_check(const json_t *certificate, const System *system, Error *error)
{
    if (system->kind != SYSTEM_CONIC)
        return error_set(error, ERROR_REJECTED, "this kind of proof is for systems on a cone only");
    if (json_has_text(certificate, "verdict", "stable"))
        return check_stable(certificate, system, error);
    return check_witness(certificate, system, json_has_text(certificate, "verdict", "unstable"), error);
}
