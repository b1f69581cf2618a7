#include "proof/matrix/matrix.h"

#include <flint/fmpq_vec.h>
#include <math.h>
#include <string.h>

#include "model/json.h"
#include "model/large.h"
#include "model/number.h"
#include "proof/matrix/eigenray.h"
#include "proof/matrix/function.h"
#include "proof/matrix/quadratic.h"
#include "proof/matrix/sums.h"

typedef struct {
    const json_t *certificate, *proof;
    const System *system;
    const Linear *linear;
    Share share;
    MatrixFunction function;
    Error *error;
} Check;

static bool is_in_cone(const fmpq *point, const Linear *linear)
{
    fmpq *walls = _fmpq_vec_init(linear->m + 1);
    sparse_matrix_apply(walls, &linear->F, point);
    slong wall = 0;
    while (wall < linear->m && fmpq_sgn(walls + wall) >= 0)
        wall++;
    _fmpq_vec_clear(walls, linear->m + 1);
    return wall == linear->m;
}

/* Whether the key holds a point of the cone with V < 0; or without `in_cone`, any but the origin with V <= 0. */
static bool check_low_point(const Check *check, const json_t *object, const char *key, bool in_cone)
{
    const slong n = check->linear->n;
    fmpq *point = _fmpq_vec_init(n + 1), *value = point + n;
    bool holds = numbers_from_json(point, n, json_object_get(object, key), check->error), moved = false;
    for (slong j = 0; j < n; j++)
        moved = moved || !fmpq_is_zero(point + j);
    matrix_function_evaluate(value, &check->function, point);
    if (holds && !(in_cone ? fmpq_sgn(value) < 0 && is_in_cone(point, check->linear) : moved && fmpq_sgn(value) <= 0))
        holds = error_set(check->error, ERROR_REJECTED, "it is not a point %s",
                          in_cone ? "of the cone with V < 0" : "other than the origin with V <= 0");
    _fmpq_vec_clear(point, n + 1);
    return holds || error_locate(check->error, "%s", key);
}

/* The eigenvalues of a spectrum are for people, but its flag is a claim. */
static bool check_positive(const Check *check, const json_t *spectrum)
{
    const bool definite = json_is_true(json_object_get(spectrum, "positive_definite"));
    if (spectrum && !definite && !check_low_point(check, spectrum, "direction", false))
        return error_locate(check->error, "spectrum");
    return quadratic_is_positive(json_object_get(check->proof, "positive"), &check->function.coefficients,
                                 check->linear, definite, check->share, check->error) ||
           error_locate(check->error, "%s", definite ? "positive definiteness" : "positivity");
}

static bool check_decrease(const Check *check, slong first_mode, slong count)
{
    const json_t *identities = json_object_get(check->proof, "decrease");
    if ((slong)json_array_size(identities) != count)
        return error_set(check->error, ERROR_REJECTED, "\"decrease\" must list %ld identities", count);
    for (slong k = 0; k < count; k++)
        if (!quadratic_decreases(json_array_get(identities, k), &check->function.coefficients, check->linear,
                                 first_mode + k, check->share, check->error))
            return error_locate(check->error, "decrease in mode %ld", first_mode + k + 1);
    return true;
}

static bool read_function(Check *check, const char *key)
{
    return matrix_function_from_json(&check->function, json_object_get(check->certificate, key), check->system,
                                     check->error) ||
           error_locate(check->error, "%s", key);
}

static bool check_stable(Check *check)
{
    const json_t *spectrum = json_object_get(json_object_get(check->certificate, "lyapunov"), "spectrum");
    if (!json_has_text(check->certificate, "scope", "global"))
        return error_set(check->error, ERROR_REJECTED, "the scope of a matrix proof is \"global\"");
    if (!read_function(check, "lyapunov"))
        return false;
    if (check->function.degree == 2)
        return check_positive(check, spectrum) && check_decrease(check, 0, check->linear->mode_count);
    return (!spectrum || error_set(check->error, ERROR_REJECTED, "a linear function has no spectrum")) &&
           sum_decays(&check->function.coefficients, check->linear, check->error);
}

/* A witness belongs to one mode, in which the switching signal may stay for ever. */
static bool read_mode(slong *mode, const json_t *witness, const Check *check)
{
    const slong count = check->linear->mode_count;
    const json_t *json = json_object_get(witness, "weights");
    fmpq *weights = _fmpq_vec_init(count);
    slong used = !json && count == 1;
    *mode = 0;
    if (json && numbers_from_json(weights, count, json, check->error))
        for (slong k = 0; k < count; k++)
            if (!fmpq_is_zero(weights + k)) {
                used += fmpq_is_one(weights + k) ? 1 : 2;
                *mode = k;
            }
    _fmpq_vec_clear(weights, count);
    return used == 1 ||
           error_set(check->error, ERROR_REJECTED, "the weights must be 1 for one mode and 0 for the others");
}

static bool check_growing_sum(const Check *check, const json_t *witness, slong mode)
{
    SparseMatrix p;
    const bool holds = identity_read(&p, witness, "sum", 1, check->linear->n, check->error) &&
                       sum_grows(&p, check->linear, mode, check->error);
    sparse_matrix_clear(&p);
    return holds;
}

static bool check_witness(Check *check, bool growing)
{
    const json_t *witness = json_object_get(check->certificate, "witness");
    slong mode;
    if (!read_mode(&mode, witness, check))
        return false;
    if (json_has_text(witness, "kind", "ray"))
        return eigenray_check(witness, check->proof, check->linear, mode, growing, check->share, check->error);
    if (growing && json_has_text(witness, "kind", "sum"))
        return check_growing_sum(check, witness, mode);
    if (!growing || !json_has_text(witness, "kind", "function"))
        return error_set(check->error, ERROR_REJECTED, "this kind of witness does not prove the verdict");
    return read_function(check, "witness") &&
           (check->function.degree == 2 || error_set(check->error, ERROR_REJECTED, "the witness is not quadratic")) &&
           check_low_point(check, witness, "point", true) && check_decrease(check, mode, 1);
}

bool matrix_check_share(const json_t *certificate, const System *system, Share share, Error *error)
{
    Linear *linear = system_get_linear(system, error);
    if (!linear)
        return false;
    Check check = {certificate, json_object_get(certificate, "proof"), system, linear, share, .error = error};
    const bool growing = json_has_text(certificate, "verdict", "unstable");
    bool holds;
    if (json_has_text(certificate, "verdict", "stable"))
        holds = check_stable(&check);
    else if (growing || json_has_text(certificate, "verdict", "not-attractive"))
        holds = check_witness(&check, growing);
    else
        holds = error_set(error, ERROR_REJECTED, "the certificate claims no verdict");
    matrix_function_clear(&check.function);
    linear_release(linear);
    return holds;
}

bool matrix_check(const json_t *certificate, const System *system, Error *error)
{
    return matrix_check_share(certificate, system, (Share){0, 1}, error);
}

void matrix_witness_direction(double *direction, const json_t *witness, slong n)
{
    Error ignored;
    SparseMatrix row;
    sparse_matrix_from_json(&row, json_object_get(witness, json_has_text(witness, "kind", "ray") ? "centre" : "sum"), 1,
                            -1, &ignored);
    memset(direction, 0, n * sizeof *direction);
    for (slong k = 0; k < sparse_matrix_count(&row) && row.column[k] < n; k++)
        direction[row.column[k]] = sparse_matrix_get_d(&row, k);
    sparse_matrix_clear(&row);
    fmpq *point = _fmpq_vec_init(n);
    if (json_has_text(witness, "kind", "function") &&
        numbers_from_json(point, n, json_object_get(witness, "point"), &ignored))
        for (slong j = 0; j < n; j++)
            direction[j] = fmpq_get_d(point + j);
    _fmpq_vec_clear(point, n);
}
