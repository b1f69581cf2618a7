#include "methods/maps/extremes.h"

#include "conditions/shift.h"
#include "flow/field.h"
#include "flow/walls.h"
#include "methods/candidate/forms.h"
#include "model/number.h"
#include "proof/definite.h"
#include "proof/maps/rate.h"

enum { STARTS = 24, MOST_STEPS = 400, ATTEMPTS = 8, DIGITS = 3 };

static const double FIRST_SLACK = 1.02, PROOF_SECONDS = 10;

/* The numerator of V in floating point, over 2^exponent. */
typedef struct {
    int n;
    Field field;
    slong exponent;
    Walls walls; /* with normal reflection, so that they project */
} Surface;

static void surface_init(Surface *surface, const Function *function, const System *system)
{
    fmpq_t largest;
    fmpq_init(largest);
    fmpq_mpoly_content(largest, function->h, system->ctx);
    surface->n = (int)system->n;
    surface->exponent = exact_exponent(largest) + FLINT_ABS(fmpz_mpoly_max_bits(function->h->zpoly));
    fmpq_clear(largest);
    field_init(&surface->field, function->h, 1, ALL_DEGREES, -surface->exponent, system);
    Walls own;
    walls_init(&own, system, NULL);
    walls_init_normals(&surface->walls, own.normals, own.m, own.n);
    walls_clear(&own);
}

/* Takes x to the cone's unit sphere. Returns sign times the value there, or infinity if x projects to 0. */
static double settle_at(double *x, Surface *surface, int sign)
{
    double value;
    walls_project(&surface->walls, x, NULL);
    if (vector_normalise(x, surface->n) < 1e-6)
        return INFINITY;
    field_evaluate(&value, &surface->field, x);
    return sign * value;
}

/* Projected steps down the gradient of sign times h on the sphere. */
static double descend(double *x, Surface *surface, int sign)
{
    const int n = surface->n;
    double *slope = ZEROS(double, 2 * n), *next = slope + n, value = settle_at(x, surface, sign), step = 0.5;
    for (int i = 0; i < MOST_STEPS && step > 1e-9 && isfinite(value); i++) {
        field_jacobian(slope, &surface->field, x);
        vector_add(slope, -vector_dot(slope, x, n), x, n);
        vector_normalise(slope, n);
        vector_copy(next, x, n);
        vector_add(next, -sign * step, slope, n);
        const double reached = settle_at(next, surface, sign);
        step *= reached < value ? 1.3 : 0.4;
        if (reached < value)
            vector_copy(x, next, n);
        value = fmin(value, reached);
    }
    flint_free(slope);
    return value;
}

static double find_extreme(Surface *surface, int sign)
{
    double *x = ZEROS(double, surface->n), best = INFINITY;
    uint64_t seed = 1;
    for (int start = 0; start < STARTS; start++) {
        random_direction(x, surface->n, &seed);
        for (int wall = 0; start == 0 && wall < surface->walls.m; wall++)
            vector_add(x, 2, surface->walls.normals + (size_t)wall * surface->n, surface->n);
        best = fmin(best, descend(x, surface, sign));
    }
    flint_free(x);
    return sign * best;
}

/* 2^logarithm, rounded up or down to a few decimal digits. */
static void set_decimal(fmpq_t value, double logarithm, bool up)
{
    const double decimal = logarithm * log10(2), exponent = floor(decimal) - DIGITS + 1;
    const double digits = pow(10, decimal - exponent);
    fmpq_set_si(value, 10, 1);
    fmpq_pow_si(value, value, (slong)exponent);
    fmpq_mul_si(value, value, (slong)(up ? floor(digits) + 1 : ceil(digits) - 1));
}

static PetscErrorCode prove_value(json_t **extreme, const Function *function, const fmpq_t value, bool ceiling,
                                  const Group *group)
{
    const System *system = group->system;
    Judgement judgement = {0};
    Function excess;

    PetscFunctionBeginUser;
    function_init(&excess, system);
    rate_excess(&excess, function, value, ceiling, system);
    const bool definite = excess.degree == 2 && quadratic_is_definite(excess.h, system->ctx);
    if (!definite && !fmpq_mpoly_is_zero(excess.h, system->ctx))
        PetscCall(candidate_judge_form(&excess, group, PROOF_SECONDS, &judgement));
    json_t *proof = json_object_get(judgement.certificate, "proof");
    if (definite || proof)
        *extreme = json_pack("{so sO*}", "value", number_to_json(value), "proof", proof);
    json_decref(judgement.certificate);
    json_decref(judgement.counterexample);
    function_clear(&excess, system);
    PetscFunctionReturn(0);
}

/* The search may have missed the extreme, so the slack grows until a value is proved. `logarithm` gets its log2. */
static PetscErrorCode prove_extreme(json_t **extreme, double *logarithm, Surface *surface, const Function *function,
                                    bool ceiling, const Group *group)
{
    const double found = find_extreme(surface, ceiling ? -1 : 1), e = (double)(1 + function->degree % 2);
    const double estimate = e * (log2(found > 0 && isfinite(found) ? found : DBL_EPSILON) + (double)surface->exponent);
    fmpq_t value;

    PetscFunctionBeginUser;
    fmpq_init(value);
    *extreme = NULL;
    for (int attempt = 0; attempt < ATTEMPTS && !*extreme && !group_must_stop(group); attempt++) {
        set_decimal(value, estimate + (ceiling ? 1 : -1) * log2(FIRST_SLACK) * pow(3, attempt), ceiling);
        PetscCall(prove_value(extreme, function, value, ceiling, group));
        *logarithm = log2(exact_round(value, -exact_exponent(value))) + (double)exact_exponent(value);
    }
    fmpq_clear(value);
    PetscFunctionReturn(0);
}

static PetscErrorCode add_for_function(json_t *bound, const Function *function, const Group *group)
{
    json_t *floor, *ceiling = NULL;
    double least = 0, greatest = 0;
    Surface surface;
    fmpq_t constant;

    PetscFunctionBeginUser;
    surface_init(&surface, function, group->system);
    PetscCall(prove_extreme(&floor, &least, &surface, function, false, group));
    if (floor)
        PetscCall(prove_extreme(&ceiling, &greatest, &surface, function, true, group));
    walls_clear(&surface.walls);
    field_clear(&surface.field);
    fmpq_init(constant);
    set_decimal(constant, (greatest - least) / (double)rate_power(function) + 1e-9, true);
    json_object_update_new(
        bound, json_pack("{so so* so*}", "M", number_to_json(constant), "floor", floor, "ceiling", ceiling));
    fmpq_clear(constant);
    PetscFunctionReturn(0);
}

PetscErrorCode extremes_add(json_t *bound, const Group *group)
{
    System *contraction = shift_contraction(group->system);
    Group on_cone = *group;
    Function function;
    Error error;

    PetscFunctionBeginUser;
    on_cone.system = contraction;
    function_init(&function, contraction);
    if (function_from_json(&function, json_object_get(bound, "lyapunov"), contraction, &error))
        PetscCall(add_for_function(bound, &function, &on_cone));
    function_clear(&function, contraction);
    system_destroy(contraction);
    PetscFunctionReturn(0);
}
