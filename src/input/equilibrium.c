#include "input/equilibrium.h"

#include <flint/fmpq_vec.h>

#include "input/equilibrium_exact.h"
#include "model/equilibrium.h"

bool equilibrium_settle(System *system, const fmpq *given, Error *error)
{
    if (!given && equilibrium_set_apex(system))
        return true;
    fmpq *origin = _fmpq_vec_init(system->n);
    Equilibrium *rest = equilibrium_at(system, given ? given : origin);
    _fmpq_vec_clear(origin, system->n);
    return rest ? equilibrium_set(system, rest, error)
                : error_set(error, ERROR_INPUT, "%s is no equilibrium", given ? "the point" : "the origin");
}
