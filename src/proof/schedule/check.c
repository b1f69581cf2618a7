#include "proof/schedule/check.h"

#include "model/json.h"
#include "proof/schedule/orbit.h"

enum { MAX_SQUARINGS = 60 };

/* The trace is the sum of n eigenvalues, and within n radii of that of the centre. */
static bool trace_shows_growth(const Ball *flow)
{
    const slong n = fmpq_mat_nrows(flow->centre);
    fmpq_t excess;
    fmpq_init(excess);
    fmpq_mat_trace(excess, flow->centre);
    fmpq_abs(excess, excess);
    for (slong i = 0; i < n; i++)
        fmpq_sub(excess, excess, &flow->radius);
    const bool grows = fmpq_cmp_ui(excess, (ulong)n) > 0;
    fmpq_clear(excess);
    return grows;
}

/* Whether some power of the flow, and so the flow, has an eigenvalue outside the unit circle. It overwrites the flow.
 */
static bool check_growth(Ball *flow, Error *error)
{
    bool fits = true;
    for (int squarings = 0; fits && squarings < MAX_SQUARINGS && !trace_shows_growth(flow); squarings++)
        fits = ball_multiply(flow, flow, flow);
    return trace_shows_growth(flow) || error_set(error, ERROR_REJECTED, "the cycle is not shown to grow");
}

bool schedule_check(const json_t *certificate, const System *system, Error *error)
{
    const json_t *witness = json_object_get(certificate, "witness");
    if (system->kind != SYSTEM_CONIC)
        return error_set(error, ERROR_REJECTED, "a schedule is for systems on a cone only");
    if (!json_has_text(certificate, "verdict", "unstable") || !json_has_text(witness, "kind", "schedule"))
        return error_set(error, ERROR_REJECTED, "a schedule proves only unstable, by a witness of the kind schedule");
    Cycle cycle;
    if (!cycle_init(&cycle, certificate, system, error))
        return false;
    const bool holds = system->m == 0 ? check_growth(&cycle.flow, error)
                                      : orbit_check(json_object_get(witness, "point"), &cycle, system, error);
    cycle_clear(&cycle);
    return holds;
}
