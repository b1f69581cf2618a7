#include "report/witness.h"

#include <flint/fmpq_vec.h>
#include <math.h>

#include "flow/algebra.h"
#include "methods/rays/caption.h"
#include "model/json.h"
#include "model/number.h"
#include "model/polynomial.h"
#include "proof/matrix/matrix.h"

enum { MOST_HALVINGS = 200, NEGATIVE_IN_A_ROW = 4 };

double spells_period(const ModeSpell *spells, int count)
{
    double period = 0;
    for (int k = 0; k < count; k++)
        period += spells[k].duration;
    return period;
}

static bool has_proof(const Result *result, const char *kind)
{
    return json_has_text(json_object_get(result->json, "proof"), "kind", kind);
}

/* Other systems have their rays from the core. */
static bool has_own_time(const System *system)
{
    return system->kind == SYSTEM_CONIC || system->kind == SYSTEM_LARGE;
}

static void round_direction(Witness *witness, const fmpq *point, slong n)
{
    for (slong i = 0; i < n; i++)
        witness->direction[i] = clamp_finite(exact_round(point + i, 0));
}

static bool read_point(Witness *witness, slong n, Error *error)
{
    fmpq *point = _fmpq_vec_init(n);
    const bool read = numbers_from_json(point, n, json_object_get(witness->json, "point"), error);
    round_direction(witness, point, n);
    _fmpq_vec_clear(point, n);
    return read;
}

/* The point s d_1 + s^2 d_2 + ... for s = 2^-halvings. `point` has room for two. */
static bool follow_curve(fmpq *point, const json_t *curve, ulong halvings, slong n, Error *error)
{
    for (slong i = 0; i < n; i++)
        fmpq_zero(point + i);
    for (size_t k = json_array_size(curve); k-- > 0;) {
        if (!numbers_from_json(point + n, n, json_array_get(curve, k), error))
            return false;
        for (slong i = 0; i < n; i++) {
            fmpq_add(point + i, point + i, point + n + i);
            fmpq_div_2exp(point + i, point + i, halvings);
        }
    }
    return true;
}

/* Goes in along the curve until W has settled on the sign that the proof gives it near the equilibrium. */
static bool read_curve(Witness *witness, const Result *result, Error *error)
{
    const slong n = result->system->n;
    fmpq *point = _fmpq_vec_init(2 * n);
    bool read = true;
    for (ulong halvings = 0, negative = 0; read && negative < NEGATIVE_IN_A_ROW && halvings < MOST_HALVINGS;
         halvings++) {
        read = follow_curve(point, json_object_get(witness->json, "curve"), halvings, n, error);
        polynomial_evaluate(point + n, result->function.h, point, result->system->ctx);
        negative = fmpq_sgn(point + n) < 0 ? negative + 1 : 0;
    }
    witness->on_curve = true;
    round_direction(witness, point, n);
    _fmpq_vec_clear(point, 2 * n);
    return read;
}

/* Its "centre" is the state, the multipliers and the rate. */
static bool read_eigenray(Witness *witness, const System *system, Error *error)
{
    SparseMatrix centre;
    const bool read = sparse_matrix_from_json(&centre, json_object_get(witness->json, "centre"), 1, -1, error);
    const slong count = read ? sparse_matrix_count(&centre) : 0;
    if (has_own_time(system))
        witness->rate =
            count > 0 && centre.column[count - 1] == centre.columns - 1 ? sparse_matrix_get_d(&centre, count - 1) : 0;
    sparse_matrix_clear(&centre);
    matrix_witness_direction(witness->direction, witness->json, system->n);
    const double size = vector_largest(witness->direction, (int)system->n);
    for (slong i = 0; size > 0 && i < system->n; i++)
        witness->direction[i] /= size;
    return read;
}

static bool read_schedule(Witness *witness, const System *system, Error *error)
{
    const json_t *cycle = json_object_get(witness->json, "cycle");
    witness->spell_count = (int)json_array_size(cycle);
    witness->spells = ZEROS(ModeSpell, witness->spell_count);
    fmpq_t time;
    fmpq_init(time);
    bool read = true;
    for (int k = 0; read && k < witness->spell_count; k++) {
        const json_t *spell = json_array_get(cycle, (size_t)k);
        read = number_from_json(time, json_object_get(spell, "time"), error);
        witness->spells[k] = (ModeSpell){json_integer_value(json_object_get(spell, "mode")), exact_round(time, 0)};
    }
    fmpq_clear(time);
    return read && read_point(witness, system->n, error);
}

static void read_floats(Witness *witness, const System *system)
{
    const json_t *direction = json_object_get(witness->json, "direction");
    for (slong i = 0; i < system->n; i++)
        witness->direction[i] = json_number_value(json_array_get(direction, (size_t)i));
    if (has_own_time(system))
        witness->rate = json_number_value(json_object_get(witness->json, "rate"));
}

static bool read_weights(Witness *witness, const Result *result, Error *error)
{
    const slong count = result->system->mode_count;
    if (count > 1 && has_proof(result, "pieces"))
        return true;
    witness->weights = _fmpq_vec_init(count);
    fmpq_one(witness->weights);
    return count == 1 || numbers_from_json(witness->weights, count, json_object_get(witness->json, "weights"), error);
}

static WitnessKind find_kind(const Result *result, const json_t *json)
{
    if (result->verdict == VERDICT_STABLE || result->verdict == VERDICT_UNKNOWN)
        return WITNESS_NONE;
    if (has_proof(result, "schedule"))
        return WITNESS_SCHEDULE;
    if (has_proof(result, "pieces") || (result->verdict == VERDICT_UNSTABLE && json_has_text(json, "kind", "function")))
        return WITNESS_FUNCTION;
    return has_proof(result, "matrix") && json_has_text(json, "kind", "sum") ? WITNESS_SUM : WITNESS_RAY;
}

bool witness_init(Witness *witness, const Result *result, Error *error)
{
    const System *system = result->system;
    const json_t *json = json_object_get(result->json, "witness");
    *witness = (Witness){.kind = find_kind(result, json), .json = json, .rate = NAN};
    if (witness->kind == WITNESS_NONE)
        return true;
    if (has_proof(result, "robust"))
        return error_set(error, ERROR_INPUT, "a robust proof is reported only as a cell of a map");
    witness->direction = ZEROS(double, system->n);
    if (witness->kind == WITNESS_SCHEDULE)
        return read_schedule(witness, system, error);
    if (!read_weights(witness, result, error))
        return false;
    if (witness->kind == WITNESS_FUNCTION)
        return result->has_shape ? read_curve(witness, result, error) : read_point(witness, system->n, error);
    if (witness->kind == WITNESS_SUM)
        matrix_witness_direction(witness->direction, json, system->n);
    else if (has_proof(result, "segment"))
        return read_point(witness, system->n, error);
    else if (has_proof(result, "matrix"))
        return read_eigenray(witness, system, error);
    else
        read_floats(witness, system);
    return true;
}

void witness_clear(Witness *witness, const System *system)
{
    if (witness->weights)
        _fmpq_vec_clear(witness->weights, system->mode_count);
    flint_free(witness->direction);
    flint_free(witness->spells);
}

bool witness_scales(const System *system)
{
    return system->kind == SYSTEM_DRIFT || (system->kind != SYSTEM_GENERAL && system_is_homogeneous(system));
}

bool witness_locate_ray(Witness *witness, const Result *result, const System *cone, Error *error)
{
    if (json_object_get(json_object_get(result->json, "proof"), "kind"))
        return true;
    System *blend = system_blend(cone, witness->weights);
    const bool growing = result->verdict == VERDICT_UNSTABLE;
    const bool located = ray_locate(witness->direction, &witness->rate, witness->json, blend, growing, error);
    witness->rate = has_own_time(result->system) ? clamp_finite(witness->rate) : NAN;
    system_destroy(blend);
    return located;
}
