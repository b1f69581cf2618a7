#include "proof/maps/rate.h"

#include "conditions/shift.h"
#include "model/json.h"
#include "model/number.h"
#include "model/polynomial.h"
#include "proof/bounds.h"
#include "proof/checker.h"
#include "proof/core.h"
#include "proof/definite.h"

static bool allows_cone(const System *system, Error *error)
{
    for (slong k = 0; k < system->mode_count; k++)
        if (system->modes[k].low_degree > 1)
            return error_set(
                error, ERROR_INPUT,
                "the terms of %s have degree %ld or more, so near the equilibrium no solution decays or grows "
                "exponentially; solve tells whether it is stable",
                system->mode_count > 1 ? "a mode" : "the field", system->modes[k].low_degree);
    return system_is_homogeneous(system) || checker_allows_blend(system) ||
           error_set(error, ERROR_INPUT,
                     "under this reflection solutions need not follow the field's linear part, so a rate is proved "
                     "only for a linear field");
}

/* The core must have the system's solutions near x*, at their speed, and no others. */
static const char *find_obstacle(const System *system, const Core *core)
{
    if (system->kind == SYSTEM_DRIFT)
        return "a constant drift, which empties in finite time when it is stable";
    if (system->kind == SYSTEM_LARGE)
        return "so many states";
    if (!fmpq_is_zero(system->equilibrium->radius))
        return "an irrational equilibrium";
    if (!core || system->contacts == CONTACTS_SEMIDEFINITE)
        return "a contact that switches at the equilibrium, or whose D is only semidefinite";
    for (slong i = 0; i < system->mode_count * system->m; i++)
        if (i % system->m < system->walls && !fmpq_is_zero(system->equilibrium->lambda + i))
            return "a wall that pushes at the equilibrium, and so is reached in finite time";
    if (fmpq_mat_nrows(system->E) > 0)
        return "equalities";
    return core->retimed || !core->proves_stable ? "a denominator" : NULL;
}

bool rate_allows_system(const System *system, Error *error)
{
    if (system->kind == SYSTEM_CONIC)
        return allows_cone(system, error);
    Core *core = core_create(system);
    const char *obstacle = find_obstacle(system, core);
    const bool allows =
        obstacle ? error_set(error, ERROR_INPUT,
                             "no rate is proved for a system with %s; solve tells whether it is stable", obstacle)
                 : allows_cone(core->cone, error);
    core_destroy(core);
    return allows;
}

System *rate_shift(const System *system, const fmpq_t rate, bool lower)
{
    return (lower ? shift_fields : shift_linear_part)(system, rate);
}

slong rate_power(const Function *function)
{
    return (1 + function->degree % 2) * (function->degree - 2 * function->r);
}

void rate_excess(Function *excess, const Function *function, const fmpq_t constant, bool negative, const System *system)
{
    const slong e = 1 + function->degree % 2;
    fmpq_mpoly_t norm;
    fmpq_mpoly_init(norm, system->ctx);
    excess->r = 0;
    excess->degree = e * function->degree;
    polynomial_set_squared_norm(norm, system->ctx);
    fmpq_mpoly_pow_ui(norm, norm, excess->degree / 2, system->ctx);
    fmpq_mpoly_scalar_mul_fmpq(norm, norm, constant, system->ctx);
    fmpq_mpoly_pow_ui(excess->h, function->h, e, system->ctx);
    fmpq_mpoly_sub(excess->h, excess->h, norm, system->ctx);
    if (negative)
        fmpq_mpoly_neg(excess->h, excess->h, system->ctx);
    fmpq_mpoly_clear(norm, system->ctx);
}

static bool is_of_forms(const json_t *proof, Error *error)
{
    return !json_object_get(proof, "kind") ||
           error_set(error, ERROR_REJECTED, "a lower bound takes a proof by trees or by identities");
}

/* A definite quadratic form needs no proof. */
static bool check_positive(const Function *form, const json_t *proof, const System *system, Error *error)
{
    if (!proof)
        return (form->degree == 2 && quadratic_is_definite(form->h, system->ctx)) ||
               error_set(error, ERROR_REJECTED, "it has no proof, and its form is not a definite quadratic");
    System *contraction = shift_contraction(system);
    json_t *certificate = json_pack("{ss ss so sO}", "verdict", "stable", "scope", "global", "lyapunov",
                                    function_to_json(form, system), "proof", proof);
    const bool holds = is_of_forms(proof, error) && checker_accepts(certificate, contraction, error);
    json_decref(certificate);
    system_destroy(contraction);
    return holds;
}

/* The floor or the ceiling of V^e on the cone's unit sphere: {"value": ..., "proof": ...}. */
static bool check_extreme(fmpq_t value, const json_t *bound, bool ceiling, const Function *function,
                          const System *system, Error *error)
{
    const char *key = ceiling ? "ceiling" : "floor";
    const json_t *extreme = json_object_get(bound, key);
    if (!number_from_json(value, json_object_get(extreme, "value"), error))
        return error_locate(error, "%s", key);
    Function excess;
    function_init(&excess, system);
    rate_excess(&excess, function, value, ceiling, system);
    const bool holds = check_positive(&excess, json_object_get(extreme, "proof"), system, error);
    function_clear(&excess, system);
    return holds || error_locate(error, "%s", key);
}

/* V(x(t)) exp(rate t (degree - 2r)) does not grow, so  floor |x(t) exp(rate t)|^power <= ceiling |x(0)|^power. */
static bool check_constant(const json_t *bound, const System *system, Error *error)
{
    Function function;
    fmpq_t constant, floor, ceiling;
    function_init(&function, system);
    fmpq_init(constant);
    fmpq_init(floor);
    fmpq_init(ceiling);
    bool holds = function_from_json(&function, json_object_get(bound, "lyapunov"), system, error) &&
                 bounds_allow_form(system->n, NULL, (1 + function.degree % 2) * function.degree, error) &&
                 check_extreme(floor, bound, false, &function, system, error) &&
                 check_extreme(ceiling, bound, true, &function, system, error) &&
                 (number_from_json(constant, json_object_get(bound, "M"), error) || error_locate(error, "M"));
    if (holds) {
        const bool positive = fmpq_sgn(constant) > 0;
        fmpq_pow_si(constant, constant, rate_power(&function));
        fmpq_mul(floor, floor, constant);
        holds = (positive && fmpq_cmp(floor, ceiling) >= 0) ||
                error_set(error, ERROR_REJECTED, "M is too small for the floor and the ceiling of V");
    }
    fmpq_clear(ceiling);
    fmpq_clear(floor);
    fmpq_clear(constant);
    function_clear(&function, system);
    return holds;
}

static bool check_on_cone(const json_t *bound, const System *system, Error *error)
{
    const bool lower = json_has_text(bound, "verdict", "stable");
    fmpq_t rate;
    fmpq_init(rate);
    System *shifted =
        number_from_json(rate, json_object_get(bound, "rate"), error) ? rate_shift(system, rate, lower) : NULL;
    const bool holds =
        shifted && checker_accepts(bound, shifted, error) &&
        (!lower || (is_of_forms(json_object_get(bound, "proof"), error) && check_constant(bound, system, error)));
    system_destroy(shifted);
    fmpq_clear(rate);
    return holds;
}

bool rate_accepts_bound(const json_t *bound, const System *system, bool lower, Error *error)
{
    if (json_has_text(bound, "verdict", "stable") != lower)
        return error_set(error, ERROR_REJECTED, "its certificate has the wrong verdict");
    return system->kind == SYSTEM_CONIC ? check_on_cone(bound, system, error)
                                        : core_check(bound, system, check_on_cone, error);
}

/* Null claims nothing. */
static bool check_claim(const json_t *rate, const char *key, const json_t *proved, Error *error)
{
    const json_t *claimed = json_object_get(rate, key);
    return json_equal(claimed ? claimed : json_null(), proved ? proved : json_null()) ||
           error_set(error, ERROR_REJECTED, "the rate's \"%s\" is not the one that is proved", key);
}

bool rate_check(const json_t *result, const System *system, Error *error)
{
    const json_t *rate = json_object_get(result, "rate"), *proof = json_object_get(result, "proof");
    const json_t *lower = json_object_get(proof, "lower"), *upper = json_object_get(proof, "upper");
    return rate_allows_system(system, error) && check_claim(rate, "lower", json_object_get(lower, "rate"), error) &&
           check_claim(rate, "upper", json_object_get(upper, "rate"), error) &&
           check_claim(rate, "M", json_object_get(lower, "M"), error) &&
           check_claim(rate, "scope", json_object_get(lower, "scope"), error) &&
           (!lower || rate_accepts_bound(lower, system, true, error) || error_locate(error, "the lower bound")) &&
           (!upper || rate_accepts_bound(upper, system, false, error) || error_locate(error, "the upper bound"));
}
