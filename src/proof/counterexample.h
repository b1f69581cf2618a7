/* Points at which a candidate is exactly no Lyapunov function. */
#ifndef CONELYAP_PROOF_COUNTEREXAMPLE_H
#define CONELYAP_PROOF_COUNTEREXAMPLE_H

#include "model/function.h"

/* For a form on a cone. NULL unless the point is in the cone, is not the origin, and there V <= 0 or V does not
 * decrease in some mode. For a mode of mixed degree, V must increase along its lowest-degree part, and so all along the
 * ray near the origin.
 *
 * The keys are "point", "walls" (from 1) and "value"; and for a failure to decrease "mode" (from 1), "velocity",
 * "slope" and "lowest_degree_part". */
json_t *counterexample_at(const fmpq *point, const Function *function, const System *system);

/* The same for any function of x - x* and the whole field, at that state alone. It adds "scope": "global", since V may
 * still serve nearer to x*. NULL where x* is not exact. */
json_t *counterexample_in_state(const fmpq *point, const Function *function, const System *system);

/* Whether V is positive there and V' = 0, so that V may be a weak Lyapunov function. */
bool counterexample_only_touches(const json_t *counterexample);

#endif
