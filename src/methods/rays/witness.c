#include "methods/rays/witness.h"

#include <flint/fmpq_vec.h>
#include <math.h>

#include "model/number.h"
#include "proof/ray.h"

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
    attempt->settled = attempt->settled || accept(&attempt->found->growing, complete, system, true) ||
                       (ray_attempt_may_rest(attempt) && accept(&attempt->found->resting, complete, system, false));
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

/* Rounding to fractions finds a ray only if they are far shorter than the tolerance would make them by chance. */
static void try_fractions(RayAttempt *attempt, double tolerance)
{
    const slong k = attempt->face.dimension;
    fmpq *free = _fmpq_vec_init(k);
    ray_attempt_round(free, attempt, tolerance);
    if (ray_box_words(free, k) <= 2)
        ray_attempt_rational(attempt, free);
    _fmpq_vec_clear(free, k);
}

/* The kinds in the order of their length. */
static void try_kinds(RayAttempt *attempt)
{
    const bool linear = attempt->flow->degree == 1;
    static const double tolerances[] = {1e-12, 1e-6, 1e-3};
    for (int i = 0; i < (linear ? 1 : 3) && !attempt->settled; i++)
        try_fractions(attempt, tolerances[i]);
    if (!attempt->settled && !ray_attempt_may_rest(attempt))
        ray_attempt_enclosure(attempt);
    if (!attempt->settled)
        (linear ? ray_attempt_eigenvector : ray_attempt_slices)(attempt);
    if (!attempt->settled && ray_attempt_may_rest(attempt))
        ray_attempt_enclosure(attempt);
}

static bool try_held_walls(RayWitnesses *found, const RayGuess *guess, Flow *flow, const System *system)
{
    RayAttempt attempt = {.found = found, .flow = flow, .guess = guess, .walls = json_array()};
    Walls *walls = &flow->walls;
    attempt.is_idle = ZEROS(bool, system->m);
    field_evaluate(flow->scratch, &flow->field, guess->x);
    walls_react(walls, flow->scratch);
    for (int wall = 0; wall < walls->m; wall++)
        if (walls->is_held[wall]) {
            json_array_append_new(attempt.walls, json_integer(walls->rows[wall] + 1));
            attempt.is_idle[walls->rows[wall]] = walls->forces[wall] < 1e-9;
        }
    Error error;
    if (ray_face_init(&attempt.face, attempt.walls, system, &error)) {
        try_kinds(&attempt);
        ray_face_clear(&attempt.face);
    }
    json_decref(attempt.walls);
    flint_free(attempt.is_idle);
    return attempt.settled;
}

/* Holds the guess's walls and those within `reach` of it. Returns their number. */
static int hold_near(Walls *walls, const RayGuess *guess, double reach)
{
    walls_release_all(walls);
    for (int wall = 0; wall < walls->m; wall++)
        if (guess->is_held[wall])
            walls_hold(walls, wall);
    for (int wall = 0; wall < walls->m; wall++)
        if (walls_gap(walls, wall, guess->x) < reach)
            walls_hold(walls, wall);
    return walls->count;
}

void ray_witness_find(RayWitnesses *found, const RayGuess *guess, Flow *flow, const System *system)
{
    static const double reaches[] = {1e-11, -INFINITY, 1e-4};
    int counts[3];
    for (int i = 0; i < 3; i++) {
        counts[i] = hold_near(&flow->walls, guess, reaches[i]);
        if ((i == 0 || counts[i] != counts[0]) && try_held_walls(found, guess, flow, system))
            return;
    }
}
