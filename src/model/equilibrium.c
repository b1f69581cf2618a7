#include "model/equilibrium.h"

#include <flint/fmpq_vec.h>

#include "model/enclosure.h"
#include "model/matrix.h"
#include "model/multipliers.h"
#include "model/polyhedron.h"
#include "model/polynomial.h"

static bool all_zero(const fmpq *values, slong count)
{
    for (slong i = 0; i < count; i++)
        if (!fmpq_is_zero(values + i))
            return false;
    return true;
}

bool equilibrium_set_apex(System *system)
{
    bool vanishes = true, constant = true;
    if (system->kind == SYSTEM_LARGE)
        return true;
    if (system->m > system->walls || !polyhedron_is_cone(system))
        return false;
    for (const Mode *mode = system->modes; mode < system->modes + system->mode_count; mode++) {
        if (mode->q)
            return false;
        vanishes = vanishes && mode->low_degree > 0;
        for (slong i = 0; constant && i < system->n; i++)
            constant = fmpq_mpoly_is_fmpq(mode->f + i, system->ctx);
    }
    if (!vanishes && !constant)
        return false;
    equilibrium_destroy(system->equilibrium);
    system->equilibrium = NULL;
    system->kind = vanishes ? SYSTEM_CONIC : SYSTEM_DRIFT;
    return true;
}

static bool check_still(const System *system, const Mode *mode, const fmpq *x, const fmpq *lambda, Error *error)
{
    fmpq_mat_t velocity;
    fmpq_mat_init(velocity, system->n, 1);
    bool still = mode_evaluate(fmpq_mat_entry(velocity, 0, 0), mode, x, system->ctx) ||
                 error_set(error, ERROR_REJECTED, "a denominator vanishes at the equilibrium");
    matrix_add_product(fmpq_mat_entry(velocity, 0, 0), system->B, lambda);
    matrix_project(velocity, system->E);
    still = still && (fmpq_mat_is_zero(velocity) ||
                      error_set(error, ERROR_REJECTED, "the stated equilibrium is none: the state moves there"));
    fmpq_mat_clear(velocity);
    return still;
}

static bool check_rows(const System *system, Equilibrium *rest, const fmpq *lambda, Error *error)
{
    fmpq *w = _fmpq_vec_init(system->m + 1);
    system_gaps(w, system, rest->x, lambda);
    bool holds = true;
    for (slong i = 0; holds && i < system->m; i++) {
        const int force = fmpq_sgn(lambda + i), gap = fmpq_sgn(w + i);
        const bool shared = fmpq_equal(lambda + i, rest->lambda + i);
        holds = (force >= 0 && gap >= 0 && force * gap == 0 && (shared || i < system->walls)) ||
                error_set(error, ERROR_REJECTED, "the stated equilibrium is none: its multiplier %ld is wrong", i + 1);
        rest->pushes[i] = force > 0 && (lambda == rest->lambda || rest->pushes[i]);
        rest->slack[i] = gap > 0;
        rest->common = rest->common && shared;
    }
    _fmpq_vec_clear(w, system->m + 1);
    return holds;
}

static bool check_exact(const System *system, Equilibrium *rest, Error *error)
{
    bool holds = polyhedron_contains(system, rest->x) ||
                 error_set(error, ERROR_REJECTED, "the stated equilibrium lies outside the state space");
    rest->common = true;
    for (slong k = 0; holds && k < system->mode_count; k++) {
        const fmpq *lambda = rest->lambda + k * system->m;
        holds =
            check_rows(system, rest, lambda, error) && check_still(system, system->modes + k, rest->x, lambda, error);
    }
    return holds;
}

static void make_denominator_positive(Mode *mode, const fmpq *x, const fmpq_mpoly_ctx_t ctx)
{
    fmpq_t q;
    fmpq_init(q);
    polynomial_evaluate(q, mode->q, x, ctx);
    if (fmpq_sgn(q) < 0) {
        fmpq_mpoly_neg(mode->q, mode->q, ctx);
        for (slong i = 0; i < fmpq_mpoly_ctx_nvars(ctx); i++)
            fmpq_mpoly_neg(mode->f + i, mode->f + i, ctx);
    }
    fmpq_clear(q);
}

bool equilibrium_set(System *system, Equilibrium *rest, Error *error)
{
    const bool exact = fmpq_is_zero(rest->radius);
    if (!(exact ? check_exact : enclosure_check)(system, rest, error)) {
        equilibrium_destroy(rest);
        return false;
    }
    equilibrium_destroy(system->equilibrium);
    system->equilibrium = rest;
    system->kind = SYSTEM_GENERAL;
    for (slong k = 0; k < system->mode_count; k++)
        if (system->modes[k].q)
            make_denominator_positive(system->modes + k, rest->x, system->ctx);
    if (exact && all_zero(rest->x, system->n))
        equilibrium_set_apex(system);
    return true;
}

bool equilibrium_recheck(System *system, Error *error)
{
    if (!system->equilibrium && equilibrium_set_apex(system))
        return true;
    Equilibrium *rest = system->equilibrium ? system->equilibrium : equilibrium_create(system);
    Equilibrium *anew = fmpq_is_zero(rest->radius) ? equilibrium_at(system, rest->x) : NULL;
    system->equilibrium = NULL;
    if (anew)
        equilibrium_destroy(rest);
    return equilibrium_set(system, anew ? anew : rest, error);
}
