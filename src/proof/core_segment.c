#include "proof/core_segment.h"

#include <flint/fmpq_vec.h>

#include "model/box.h"
#include "model/json.h"
#include "model/multipliers.h"
#include "model/number.h"

enum { MOST_WORDS = 256 };

bool segment_applies(const System *system)
{
    return system->equilibrium && fmpq_is_zero(system->equilibrium->radius) && system->contacts != CONTACTS_NONE &&
           system->mode_count == 1 && system->modes->high_degree <= 1 && !system->modes->q;
}

/* The equilibrium at x* + z / 2^halvings, or NULL. */
static Equilibrium *rest_along(const System *system, const fmpq *z, ulong halvings)
{
    fmpq *x = _fmpq_vec_init(system->n);
    for (slong j = 0; j < system->n; j++) {
        fmpq_div_2exp(x + j, z + j, halvings);
        fmpq_add(x + j, x + j, system->equilibrium->x + j);
    }
    Equilibrium *rest = equilibrium_at(system, x);
    _fmpq_vec_clear(x, system->n);
    return rest;
}

/* The line through the multipliers of the two equilibria meets all linear equations. If lambda and w are nonnegative on
 * it at x* too, then one that vanishes in the middle does so all along. */
static bool extends_to_start(const System *system, const Equilibrium *middle, const Equilibrium *end)
{
    const slong m = system->m;
    fmpq *lambda = _fmpq_vec_init(2 * m), *gaps = lambda + m;
    for (slong i = 0; i < m; i++) {
        fmpq_mul_2exp(lambda + i, middle->lambda + i, 1);
        fmpq_sub(lambda + i, lambda + i, end->lambda + i);
    }
    system_gaps(gaps, system, system->equilibrium->x, lambda);
    bool nonnegative = true;
    for (slong i = 0; i < 2 * m; i++)
        nonnegative = nonnegative && fmpq_sgn(lambda + i) >= 0;
    _fmpq_vec_clear(lambda, 2 * m);
    return nonnegative;
}

bool segment_rests(const System *system, const fmpq *z)
{
    bool moves = false;
    for (slong j = 0; j < system->n; j++)
        moves = moves || !fmpq_is_zero(z + j);
    Equilibrium *middle = moves ? rest_along(system, z, 1) : NULL, *end = middle ? rest_along(system, z, 0) : NULL;
    const bool rests = end && extends_to_start(system, middle, end);
    equilibrium_destroy(end);
    equilibrium_destroy(middle);
    return rests;
}

bool segment_check(const json_t *certificate, const System *system, Error *error)
{
    if (!segment_applies(system) || !json_has_text(certificate, "verdict", "not-attractive"))
        return error_set(error, ERROR_REJECTED,
                         "a segment proves only not-attractive, for one affine mode with contacts");
    const json_t *point = json_object_get(json_object_get(certificate, "witness"), "point");
    fmpq *z = _fmpq_vec_init(system->n);
    const bool holds = (numbers_from_json(z, system->n, point, error) || error_locate(error, "point")) &&
                       ((numbers_words(z, system->n) <= MOST_WORDS && segment_rests(system, z)) ||
                        error_set(error, ERROR_REJECTED, "the segment is not shown to consist of equilibria"));
    _fmpq_vec_clear(z, system->n);
    return holds;
}
