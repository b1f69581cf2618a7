#include "model/system.h"

#include <flint/fmpq_vec.h>
#include <stdlib.h>
#include <string.h>

#include "model/matrix.h"
#include "model/polynomial.h"

void mode_find_degrees(Mode *mode, const fmpq_mpoly_ctx_t ctx)
{
    slong low = WORD_MAX, high = 1;
    for (slong i = 0; i < fmpq_mpoly_ctx_nvars(ctx); i++) {
        if (fmpq_mpoly_is_zero(mode->f + i, ctx))
            continue;
        const slong least = polynomial_low_degree(mode->f + i, ctx),
                    most = fmpq_mpoly_total_degree_si(mode->f + i, ctx);
        low = FLINT_MIN(low, least);
        high = FLINT_MAX(high, most);
    }
    mode->low_degree = FLINT_MIN(low, high);
    mode->high_degree = high;
}

void mode_set_denominator(Mode *mode, const fmpq_mpoly_t q, const fmpq_mpoly_ctx_t ctx)
{
    if (!fmpq_mpoly_is_fmpq(q, ctx)) {
        mode->q = mode->q ? mode->q : polynomials_create(1, ctx);
        fmpq_mpoly_set(mode->q, q, ctx);
        return;
    }
    for (slong i = 0; i < fmpq_mpoly_ctx_nvars(ctx); i++)
        fmpq_mpoly_scalar_div_fmpq(mode->f + i, mode->f + i, q->content, ctx);
    polynomials_destroy(mode->q, 1, ctx);
    mode->q = NULL;
}

bool mode_evaluate(fmpq *value, const Mode *mode, const fmpq *x, const fmpq_mpoly_ctx_t ctx)
{
    fmpq_t q;
    fmpq_init(q);
    fmpq_one(q);
    if (mode->q)
        polynomial_evaluate(q, mode->q, x, ctx);
    const bool defined = !fmpq_is_zero(q);
    for (slong i = 0; defined && i < fmpq_mpoly_ctx_nvars(ctx); i++) {
        polynomial_evaluate(value + i, mode->f + i, x, ctx);
        fmpq_div(value + i, value + i, q);
    }
    fmpq_clear(q);
    return defined;
}

Equilibrium *equilibrium_create(const System *system)
{
    Equilibrium *rest = flint_calloc(1, sizeof *rest);
    rest->size = system->n + system->mode_count * system->m;
    rest->x = _fmpq_vec_init(rest->size);
    rest->lambda = rest->x + system->n;
    rest->pushes = flint_calloc(2 * system->m + 1, sizeof(bool));
    rest->slack = rest->pushes + system->m;
    rest->common = true;
    rest->radius = _fmpq_vec_init(1);
    return rest;
}

void equilibrium_destroy(Equilibrium *rest)
{
    if (!rest)
        return;
    _fmpq_vec_clear(rest->x, rest->size);
    flint_free(rest->pushes);
    _fmpq_vec_clear(rest->radius, 1);
    flint_free(rest);
}

System *system_create(slong n, slong mode_count)
{
    System *system = flint_calloc(1, sizeof *system);
    system->name = strdup("");
    system->n = n;
    system->variables = flint_calloc(n + 1, sizeof(char *));
    fmpq_mpoly_ctx_init(system->ctx, n, ORD_DEGLEX);
    system->mode_count = mode_count;
    system->modes = flint_malloc((mode_count + 1) * sizeof(Mode));
    for (slong k = 0; k < mode_count; k++)
        system->modes[k] = (Mode){.f = polynomials_create(n, system->ctx), .low_degree = 1, .high_degree = 1};
    fmpq_mat_init(system->F, 0, n);
    fmpq_mat_init(system->B, n, 0);
    fmpq_mat_init(system->D, 0, 0);
    fmpq_mat_init(system->c, 0, 1);
    fmpq_mat_init(system->E, 0, n);
    fmpq_mat_init(system->e, 0, 1);
    system->is_facet = flint_calloc(1, sizeof(bool));
    return system;
}

void system_destroy(System *system)
{
    if (!system)
        return;
    for (slong k = 0; k < system->mode_count; k++) {
        polynomials_destroy(system->modes[k].f, system->n, system->ctx);
        polynomials_destroy(system->modes[k].q, 1, system->ctx);
    }
    equilibrium_destroy(system->equilibrium);
    linear_release(system->linear);
    for (slong j = 0; j < system->n; j++)
        free(system->variables[j]);
    json_decref(system->search);
    flint_free(system->is_facet);
    json_decref(system->parameters);
    MATRICES_CLEAR(system->F, system->B, system->D, system->c, system->E, system->e);
    flint_free(system->modes);
    fmpq_mpoly_ctx_clear(system->ctx);
    flint_free(system->variables);
    free(system->name);
    flint_free(system);
}

bool system_is_homogeneous(const System *system)
{
    for (slong k = 0; k < system->mode_count; k++)
        if (system->modes[k].low_degree != system->modes[k].high_degree)
            return false;
    return true;
}

void system_reset_walls(System *system, const fmpq_mat_t F)
{
    const slong m = fmpq_mat_nrows(F), n = system->n;
    system->m = system->walls = system->rank = m;
    matrix_assign(system->F, F);
    matrix_resize(system->B, n, m);
    fmpq_mat_transpose(system->B, F);
    matrix_resize(system->D, m, m);
    matrix_resize(system->c, m, 1);
    matrix_resize(system->E, 0, n);
    matrix_resize(system->e, 0, 1);
    system->oblique = system->orthant = false;
    system->contacts = CONTACTS_NONE;
    system->is_facet = flint_realloc(system->is_facet, (m + 1) * sizeof(bool));
    for (slong i = 0; i < m; i++)
        system->is_facet[i] = true;
}

void system_gaps(fmpq *w, const System *system, const fmpq *x, const fmpq *lambda)
{
    for (slong i = 0; i < system->m; i++)
        fmpq_set(w + i, fmpq_mat_entry(system->c, i, 0));
    matrix_add_product(w, system->F, x);
    if (lambda)
        matrix_add_product(w, system->D, lambda);
}

static void copy_rows(System *copy, const System *system)
{
    system_reset_walls(copy, system->F);
    matrix_assign(copy->B, system->B);
    matrix_assign(copy->D, system->D);
    matrix_assign(copy->c, system->c);
    matrix_assign(copy->E, system->E);
    matrix_assign(copy->e, system->e);
    memcpy(copy->is_facet, system->is_facet, system->m * sizeof(bool));
    copy->walls = system->walls;
    copy->rank = system->rank;
    copy->oblique = system->oblique;
    copy->orthant = system->orthant;
    copy->set_by_default = system->set_by_default;
    copy->contacts = system->contacts;
}

static void copy_equilibrium(System *copy, const System *system)
{
    const Equilibrium *old = system->equilibrium;
    Equilibrium *rest = copy->equilibrium = equilibrium_create(copy);
    for (slong j = 0; j < system->n; j++)
        fmpq_set(rest->x + j, old->x + j);
    for (slong i = 0; i < copy->mode_count * copy->m; i++)
        fmpq_set(rest->lambda + i, old->lambda + i % (system->mode_count * system->m));
    memcpy(rest->pushes, old->pushes, 2 * system->m * sizeof(bool));
    rest->common = old->common || copy->mode_count == 1;
    fmpq_set(rest->radius, old->radius);
}

System *system_create_named(const System *like, slong mode_count)
{
    System *system = system_create(like->n, mode_count);
    free(system->name);
    system->name = strdup(like->name);
    for (slong j = 0; j < like->n; j++)
        system->variables[j] = strdup(like->variables[j]);
    return system;
}

System *system_with_modes(const System *like, slong mode_count)
{
    System *system = system_create_named(like, mode_count);
    system->kind = like->kind;
    system->parameters = json_deep_copy(like->parameters);
    copy_rows(system, like);
    if (like->equilibrium)
        copy_equilibrium(system, like);
    return system;
}

System *system_copy(const System *system)
{
    System *copy = system_with_modes(system, system->mode_count);
    copy->search = json_deep_copy(system->search);
    for (slong k = 0; k < system->mode_count; k++) {
        for (slong i = 0; i < system->n; i++)
            fmpq_mpoly_set(copy->modes[k].f + i, system->modes[k].f + i, copy->ctx);
        if (system->modes[k].q)
            mode_set_denominator(copy->modes + k, system->modes[k].q, copy->ctx);
        mode_find_degrees(copy->modes + k, copy->ctx);
    }
    return copy;
}

/* The same blend of the modes' multipliers holds the blend still. */
static void blend_multipliers(Equilibrium *rest, const System *system, const fmpq *weights)
{
    for (slong i = 0; i < system->m; i++) {
        fmpq_zero(rest->lambda + i);
        for (slong k = 0; k < system->mode_count; k++)
            fmpq_addmul(rest->lambda + i, weights + k, system->equilibrium->lambda + k * system->m + i);
        rest->pushes[i] = fmpq_sgn(rest->lambda + i) > 0;
    }
}

/* Adds weight f / q to the mode. */
static void add_field(Mode *sum, const Mode *mode, const fmpq_t weight, const fmpq_mpoly_ctx_t ctx)
{
    const bool same_q = sum->q && mode->q && fmpq_mpoly_equal(sum->q, mode->q, ctx);
    fmpq_mpoly_t term;
    fmpq_mpoly_init(term, ctx);
    for (slong i = 0; i < fmpq_mpoly_ctx_nvars(ctx); i++) {
        fmpq_mpoly_scalar_mul_fmpq(term, mode->f + i, weight, ctx);
        if (sum->q && !same_q)
            fmpq_mpoly_mul(term, term, sum->q, ctx);
        if (mode->q && !same_q)
            fmpq_mpoly_mul(sum->f + i, sum->f + i, mode->q, ctx);
        fmpq_mpoly_add(sum->f + i, sum->f + i, term, ctx);
    }
    if (mode->q && !sum->q)
        mode_set_denominator(sum, mode->q, ctx);
    else if (mode->q && !same_q)
        fmpq_mpoly_mul(sum->q, sum->q, mode->q, ctx);
    fmpq_mpoly_clear(term, ctx);
}

System *system_blend(const System *system, const fmpq *weights)
{
    System *blend = system_with_modes(system, 1);
    for (slong k = 0; k < system->mode_count; k++)
        if (!fmpq_is_zero(weights + k))
            add_field(blend->modes, system->modes + k, weights + k, blend->ctx);
    mode_find_degrees(blend->modes, blend->ctx);
    if (blend->equilibrium)
        blend_multipliers(blend->equilibrium, system, weights);
    return blend;
}
