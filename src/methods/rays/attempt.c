#include "methods/rays/attempt.h"

#include <flint/fmpq_vec.h>
#include <math.h>

#include "methods/rays/caption.h"
#include "model/number.h"

bool ray_witnesses_wanted(const RayWitnesses *found)
{
    return found->allowance > 0 && !group_must_stop(found->group);
}

bool ray_attempt_goes_on(const RayAttempt *attempt)
{
    return !attempt->settled && ray_witnesses_wanted(attempt->found);
}

bool ray_attempt_pay(RayAttempt *attempt, double work)
{
    if (!ray_attempt_goes_on(attempt) || !(work <= RAY_WORK_LIMIT))
        return false;
    attempt->found->allowance -= work;
    return true;
}

bool ray_attempt_may_rest(const RayAttempt *attempt)
{
    return attempt->guess->rate < 1e3 * RAY_AT_REST;
}

static bool accept(json_t **slot, json_t *witness, const System *system, bool growing)
{
    Error error;
    double *direction = ZEROS(double, system->n), rate = 0;
    const bool holds = ray_locate(direction, &rate, witness, system, growing, &error);
    if (holds && !*slot) {
        json_t *entries = json_array();
        for (slong i = 0; i < system->n; i++)
            json_array_append_new(entries, json_real(direction[i]));
        *slot = json_pack("{s:O, s:o, s:f}", "kind", json_object_get(witness, "kind"), "direction", entries, "rate",
                          clamp_finite(rate));
        json_object_update(*slot, witness);
    }
    flint_free(direction);
    return holds;
}

void ray_attempt_submit(RayAttempt *attempt, json_t *witness)
{
    const System *system = attempt->face.system;
    json_t *complete = json_pack("{s:O}", "walls", attempt->walls);
    json_object_update_new(complete, witness);
    if (ray_attempt_pay(attempt, ray_witness_work(&attempt->face, complete)))
        attempt->settled = accept(&attempt->found->growing, complete, system, true) ||
                           (ray_attempt_may_rest(attempt) && attempt->found->rest_counts &&
                            accept(&attempt->found->resting, complete, system, false));
    json_decref(complete);
}

slong ray_attempt_round(fmpq *free, const RayAttempt *attempt, double tolerance)
{
    const RayFace *face = &attempt->face;
    const int *shifts = attempt->flow->shifts;
    const double *x = attempt->guess->x;
    slong pivot = face->free[0];
    for (const slong *i = face->free; i < face->free + face->dimension; i++)
        if (fabs(x[pivot]) < 1e-9 ||
            (fabs(x[*i]) >= 1e-9 && ldexp(fabs(x[*i]), shifts[*i] - shifts[pivot]) > fabs(x[pivot])))
            pivot = *i;
    fmpq *ends = _fmpq_vec_init(2);
    for (slong j = 0; j < face->dimension; j++) {
        const slong i = face->free[j];
        const double ratio = x[i] / fabs(x[pivot]), error = i == pivot ? 0 : tolerance / fabs(x[pivot]);
        exact_set(ends, ratio - error, shifts[i] - shifts[pivot]);
        exact_set(ends + 1, ratio + error, shifts[i] - shifts[pivot]);
        if (fabs(ratio) <= error)
            fmpq_zero(free + j);
        else if (ratio > 0)
            fmpq_simplest_between(free + j, ends, ends + 1);
        else {
            fmpq_neg(ends, ends);
            fmpq_neg(ends + 1, ends + 1);
            fmpq_simplest_between(free + j, ends + 1, ends);
            fmpq_neg(free + j, free + j);
        }
    }
    _fmpq_vec_clear(ends, 2);
    int exponent;
    frexp(x[pivot], &exponent);
    return -exponent - shifts[pivot];
}

void ray_attempt_lift(fmpq *x, const RayAttempt *attempt, const fmpq *free)
{
    const RayFace *face = &attempt->face;
    for (slong i = 0; i < face->system->n; i++) {
        fmpq_zero(x + i);
        for (slong j = 0; j < face->dimension; j++)
            fmpq_addmul(x + i, free + j, fmpq_mat_entry(face->basis, j, i));
    }
}

void ray_attempt_rational(RayAttempt *attempt, const fmpq *free)
{
    const slong n = attempt->face.system->n;
    fmpq *x = _fmpq_vec_init(n);
    ray_attempt_lift(x, attempt, free);
    ray_attempt_submit(attempt, json_pack("{s:s, s:o}", "kind", "rational", "point", numbers_to_json(x, n)));
    _fmpq_vec_clear(x, n);
}
