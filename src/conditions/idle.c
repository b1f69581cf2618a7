#include "conditions/idle.h"

enum { NO_STATE = -1 };

/* The k of a wall x_k >= 0. */
static slong state_of_wall(const System *system, slong wall)
{
    slong state = NO_STATE;
    for (slong k = 0; k < system->n; k++) {
        const int sign = fmpq_sgn(fmpq_mat_entry(system->F, wall, k));
        if (sign < 0 || (sign > 0 && state != NO_STATE))
            return NO_STATE;
        state = sign > 0 ? k : state;
    }
    return fmpq_is_zero(fmpq_mat_entry(system->c, wall, 0)) ? state : NO_STATE;
}

static bool is_nonnegative(const System *system, slong state)
{
    for (slong wall = 0; wall < system->walls; wall++)
        if (fmpq_sgn(fmpq_mat_entry(system->F, wall, state)) > 0 && state_of_wall(system, wall) == state)
            return true;
    return false;
}

static bool alone_moves(const System *system, slong wall, slong state)
{
    for (slong row = 0; row < system->m; row++)
        if (fmpq_sgn(fmpq_mat_entry(system->B, state, row)) != (row == wall))
            return false;
    for (slong e = 0; e < fmpq_mat_nrows(system->E); e++)
        if (!fmpq_is_zero(fmpq_mat_entry(system->E, e, state)))
            return false;
    return true;
}

/* Whether every term of p without the state is nonnegative in the state space. */
static bool points_inwards(const fmpq_mpoly_t p, const System *system, slong state)
{
    slong *exponents = flint_malloc(fmpq_mpoly_ctx_nvars(system->ctx) * sizeof *exponents);
    bool inwards = true;
    fmpq_t coefficient;
    fmpq_init(coefficient);
    for (slong t = 0; t < fmpq_mpoly_length(p, system->ctx) && inwards; t++) {
        fmpq_mpoly_get_term_exp_si(exponents, p, t, system->ctx);
        if (exponents[state] > 0)
            continue;
        fmpq_mpoly_get_term_coeff_fmpq(coefficient, p, t, system->ctx);
        inwards = fmpq_sgn(coefficient) > 0;
        for (slong k = 0; k < system->n && inwards; k++)
            inwards = exponents[k] % 2 == 0 || is_nonnegative(system, k);
    }
    fmpq_clear(coefficient);
    flint_free(exponents);
    return inwards;
}

/* At an enclosed x* on the wall, the force keeps V from a linear term, whose residual no margin would cover. */
static bool needs_force(const System *system, slong wall)
{
    const Equilibrium *rest = system->equilibrium;
    return rest && (rest->pushes[wall] || (!fmpq_is_zero(rest->radius) && !rest->slack[wall]));
}

bool wall_is_idle(const System *system, slong mode, slong row)
{
    const slong state = row < system->walls ? state_of_wall(system, row) : NO_STATE;
    return state != NO_STATE && !needs_force(system, row) && alone_moves(system, row, state) &&
           points_inwards(system->modes[mode].f + state, system, state);
}
