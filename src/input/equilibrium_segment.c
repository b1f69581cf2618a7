#include "input/equilibrium_segment.h"

#include <flint/fmpq_vec.h>

#include "input/equilibrium_exact.h"
#include "model/number.h"
#include "proof/core_segment.h"

enum { MOST_TRIED = 6, SHORTENINGS = 3, SHORTENING_BITS = 4 };

static json_t *create_certificate(const fmpq *z, slong n)
{
    json_t *direction = json_array();
    for (slong j = 0; j < n; j++)
        json_array_append_new(direction, json_real(fmpq_get_d(z + j)));
    return json_pack("{ss s{ss so so*} s{ss}}", "verdict", "not-attractive", "witness", "kind", "segment", "point",
                     numbers_to_json(z, n), "direction", direction, "proof", "kind", "segment");
}

/* The way to another equilibrium may bend where a contact switches, so shorter parts of it are tried too. */
static json_t *try_towards(const System *system, const Equilibrium *other)
{
    fmpq *z = _fmpq_vec_init(system->n);
    json_t *certificate = NULL;
    for (ulong k = 0; !certificate && k < SHORTENINGS; k++) {
        for (slong j = 0; j < system->n; j++) {
            fmpq_sub(z + j, other->x + j, system->equilibrium->x + j);
            fmpq_div_2exp(z + j, z + j, k * SHORTENING_BITS);
        }
        if (segment_rests(system, z))
            certificate = create_certificate(z, system->n);
    }
    _fmpq_vec_clear(z, system->n);
    return certificate;
}

json_t *segment_find(const System *system)
{
    if (!segment_applies(system))
        return NULL;
    Guesses guesses;
    guesses_init(&guesses, system, NULL);
    json_t *certificate = NULL;
    for (int k = 0; !certificate && guesses.count > 1 && k < FLINT_MIN(guesses.count, MOST_TRIED); k++) {
        bool proved;
        Equilibrium *other = equilibrium_refine(&proved, system, system, guesses.items + k);
        if (other)
            certificate = try_towards(system, other);
        equilibrium_destroy(other);
    }
    guesses_clear(&guesses);
    return certificate;
}
