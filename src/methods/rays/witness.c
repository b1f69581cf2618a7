#include "methods/rays/witness.h"

#include <flint/fmpq_vec.h>
#include <math.h>

#include "methods/rays/kinds.h"

/* Rounding to fractions finds a ray only if they are far shorter than the tolerance would make them by chance. */
static void try_fractions(RayAttempt *attempt, double tolerance)
{
    const slong k = attempt->face.dimension;
    fmpq *free = _fmpq_vec_init(k);
    ray_attempt_round(free, attempt, tolerance);
    if (numbers_words(free, k) <= 2)
        ray_attempt_rational(attempt, free);
    _fmpq_vec_clear(free, k);
}

/* The kinds in the order of their length. */
static void try_kinds(RayAttempt *attempt)
{
    const bool linear = attempt->flow->degree == 1;
    static const double tolerances[] = {1e-12, 1e-6, 1e-3};
    for (int i = 0; i < (linear ? 1 : 3) && ray_attempt_goes_on(attempt); i++)
        try_fractions(attempt, tolerances[i]);
    if (ray_attempt_goes_on(attempt) && !ray_attempt_may_rest(attempt))
        ray_attempt_enclosure(attempt);
    if (ray_attempt_goes_on(attempt))
        (linear ? ray_attempt_eigenvector : ray_attempt_slices)(attempt);
    if (ray_attempt_goes_on(attempt) && ray_attempt_may_rest(attempt))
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
    if (ray_size_allows_walls(attempt.walls, system) && ray_face_init(&attempt.face, attempt.walls, system, &error)) {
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
    for (int i = 0; i < 3 && ray_witnesses_wanted(found); i++) {
        counts[i] = hold_near(&flow->walls, guess, reaches[i]);
        if ((i == 0 || counts[i] != counts[0]) && try_held_walls(found, guess, flow, system))
            return;
    }
}
