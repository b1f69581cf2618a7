#include "proof/counterexample.h"

#include <flint/fmpq_vec.h>

#include "conditions/point.h"
#include "model/json.h"
#include "model/number.h"
#include "model/polynomial.h"

static bool find_velocity(fmpq *velocity, const Mode *mode, const fmpq *point, const System *system)
{
    fmpq_mpoly_t part;
    fmpq_mpoly_init(part, system->ctx);
    for (slong i = 0; i < system->n; i++) {
        polynomial_part(part, mode->f + i, mode->low_degree, system->ctx);
        polynomial_evaluate(velocity + i, part, point, system->ctx);
    }
    fmpq_mpoly_clear(part, system->ctx);
    return point_velocity(velocity, system, point);
}

/* V' = (<grad h, v> - 2 r h <x, v> / |x|^2) / |x|^(2r) */
static void find_slope(fmpq_t slope, const Function *function, const fmpq *point, const fmpq *velocity,
                       const System *system)
{
    fmpq_t square, term;
    fmpq_mpoly_t derivative;
    fmpq_init(square);
    fmpq_init(term);
    fmpq_mpoly_init(derivative, system->ctx);
    _fmpq_vec_dot(square, point, point, system->n);
    _fmpq_vec_dot(slope, point, velocity, system->n);
    polynomial_evaluate(term, function->h, point, system->ctx);
    fmpq_mul(slope, slope, term);
    fmpq_mul_si(slope, slope, -2 * function->r);
    fmpq_div(slope, slope, square);
    for (slong i = 0; i < system->n; i++) {
        fmpq_mpoly_derivative(derivative, function->h, i, system->ctx);
        polynomial_evaluate(term, derivative, point, system->ctx);
        fmpq_addmul(slope, term, velocity + i);
    }
    fmpq_pow_si(square, square, function->r);
    fmpq_div(slope, slope, square);
    fmpq_mpoly_clear(derivative, system->ctx);
    fmpq_clear(square);
    fmpq_clear(term);
}

/* A state x, and z = x - x*. */
typedef struct {
    const fmpq *x;
    const fmpq *z;
    bool on_ray; /* it stands for its ray near the origin */
} Suspect;

static json_t *find_growth(const Suspect *suspect, const Function *function, const System *system)
{
    fmpq *velocity = _fmpq_vec_init(system->n);
    fmpq_t slope;
    fmpq_init(slope);
    json_t *found = NULL;
    for (slong k = 0; k < system->mode_count && !found; k++) {
        const bool mixed = suspect->on_ray && system->modes[k].high_degree > system->modes[k].low_degree;
        if (!(suspect->on_ray ? find_velocity(velocity, system->modes + k, suspect->x, system)
                              : point_motion(velocity, system, k, suspect->x)))
            continue;
        find_slope(slope, function, suspect->z, velocity, system);
        if (fmpq_sgn(slope) >= (mixed ? 1 : 0))
            found = json_pack("{si so so sb}", "mode", (int)k + 1, "velocity", numbers_to_json(velocity, system->n),
                              "slope", number_to_json(slope), "lowest_degree_part", mixed);
    }
    fmpq_clear(slope);
    _fmpq_vec_clear(velocity, system->n);
    return found;
}

static json_t *walls_at(const fmpq *point, const System *system)
{
    json_t *walls = json_array();
    for (slong wall = 0; wall < system->walls; wall++)
        if (point_side(system, wall, point) == 0)
            json_array_append_new(walls, json_integer(wall + 1));
    return walls;
}

static json_t *accuse(const Suspect *suspect, const Function *function, const System *system)
{
    fmpq_t value;
    fmpq_init(value);
    _fmpq_vec_dot(value, suspect->z, suspect->z, system->n);
    json_t *found = NULL;
    if (!fmpq_is_zero(value) && point_is_state(system, suspect->x)) {
        function_evaluate(value, function, suspect->z, system);
        found = fmpq_sgn(value) <= 0 ? json_object() : find_growth(suspect, function, system);
    }
    if (found)
        json_object_update_new(found, json_pack("{so so so}", "point", numbers_to_json(suspect->x, system->n), "walls",
                                                walls_at(suspect->x, system), "value", number_to_json(value)));
    fmpq_clear(value);
    return found;
}

json_t *counterexample_at(const fmpq *point, const Function *function, const System *system)
{
    const bool applies =
        system->kind == SYSTEM_CONIC && polynomial_low_degree(function->h, system->ctx) == function->degree;
    return applies ? accuse(&(Suspect){point, point, true}, function, system) : NULL;
}

json_t *counterexample_in_state(const fmpq *point, const Function *function, const System *system)
{
    const Equilibrium *rest = system->equilibrium;
    if (system->kind == SYSTEM_LARGE || (rest && !fmpq_is_zero(rest->radius)))
        return NULL;
    fmpq *z = _fmpq_vec_init(system->n);
    for (slong i = 0; i < system->n; i++)
        fmpq_sub(z + i, point + i, rest ? rest->x + i : z + i);
    json_t *found = accuse(&(Suspect){point, z, false}, function, system);
    json_object_set_new(found, "scope", json_string("global"));
    _fmpq_vec_clear(z, system->n);
    return found;
}

bool counterexample_only_touches(const json_t *counterexample)
{
    return json_has_text(counterexample, "slope", "0");
}
