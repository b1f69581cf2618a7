#include "methods/candidate/scan.h"

#include <flint/fmpq_vec.h>

#include "flow/algebra.h"
#include "model/polynomial.h"
#include "proof/counterexample.h"

/* Each coordinate is a whole number of steps, and a step is a power of two times its unit. */
enum { MOST_STEPS = 8, POINTS_PER_STEP = 80 };

/* Exponents of those powers. Plain numbers come first, as they are the easiest to check by hand. */
static const int STEPS[] = {-2, 0, -3, -1, 1, 2, 3, 4, 6, 8, -4, -5, -6, -8, -10, -13};

/* A third of the coordinates are zero, so that faces and axes get their turn. */
static void draw_state(fmpq *x, const Stage *space, slong step, uint64_t *seed)
{
    const System *system = space->system;
    const slong variables = fmpq_mpoly_ctx_nvars(space->ctx);
    fmpq *y = _fmpq_vec_init(variables);
    for (slong j = 0; j < space->coordinates; j++) {
        const double steps = ceil(MOST_STEPS * random_uniform(seed)), kind = 3 * random_uniform(seed);
        exact_set(y + j, kind < 1 ? 0 : kind < 2 || space->is_nonnegative[j] ? steps : -steps, step);
    }
    for (slong i = 0; i < system->n; i++) {
        polynomial_evaluate(x + i, space->point + i, y, space->ctx);
        if (system->equilibrium)
            fmpq_add(x + i, x + i, system->equilibrium->x + i);
    }
    _fmpq_vec_clear(y, variables);
}

json_t *candidate_scan(const Function *function, const Sketch *sketch)
{
    const System *system = sketch->system;
    fmpq *x = _fmpq_vec_init(system->n);
    json_t *kept = NULL;
    uint64_t seed = 1;
    Stage space;
    sketch_open_space(&space, sketch);
    for (size_t i = 0; i < sizeof STEPS / sizeof *STEPS * POINTS_PER_STEP && !group_must_stop(sketch->group); i++) {
        draw_state(x, &space, STEPS[i / POINTS_PER_STEP], &seed);
        json_t *found = counterexample_in_state(x, function, system);
        const bool firm = found && !counterexample_only_touches(found);
        if (firm || !kept) {
            json_decref(kept);
            kept = json_incref(found);
        }
        json_decref(found);
        if (firm)
            break;
    }
    stage_clear(&space);
    _fmpq_vec_clear(x, system->n);
    return kept;
}
