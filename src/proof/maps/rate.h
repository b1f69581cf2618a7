/* A bracket on the worst rate of decay, and the constant M of  |x(t)| <= M exp(-lower t) |x(0)|. */
#ifndef CONELYAP_PROOF_MAPS_RATE_H
#define CONELYAP_PROOF_MAPS_RATE_H

#include "model/function.h"

/* Refuses, as ERROR_INPUT and with the reason, a system for which no rate is proved. */
bool rate_allows_system(const System *system, Error *error);

/* Whether the bounds hold near the equilibrium only, or may. */
static inline bool rate_is_local(const System *system)
{
    return system->kind != SYSTEM_CONIC || !system_is_homogeneous(system);
}

/* From a system on a cone, the one that a bound's certificate is about: stable for a lower bound, and not for an upper
 * one. */
System *rate_shift(const System *system, const fmpq_t rate, bool lower);

/* V^e lies between two multiples of |x|^power, where e is 1 for a numerator of even degree and else 2. */
slong rate_power(const Function *function);

/* The numerator of  V^e - constant |x|^power,  or of its negative. It has r = 0. */
void rate_excess(Function *excess, const Function *function, const fmpq_t constant, bool negative,
                 const System *system);

/* A bound is a certificate with its "rate". A lower one also has "M", "floor" and "ceiling". */
bool rate_accepts_bound(const json_t *bound, const System *system, bool lower, Error *error);

/* Checks the "rate" of a result against the bounds in its "proof". */
bool rate_check(const json_t *result, const System *system, Error *error);

#endif
