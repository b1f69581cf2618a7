#include "model/system.h"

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

System *system_create(slong n, slong mode_count)
{
    System *system = flint_calloc(1, sizeof *system);
    system->name = strdup("");
    system->n = n;
    system->variables = flint_calloc(n + 1, sizeof(char *));
    fmpq_mpoly_ctx_init(system->ctx, n, ORD_DEGLEX);
    system->mode_count = mode_count;
    system->modes = flint_malloc(mode_count * sizeof(Mode));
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
    for (slong k = 0; k < system->mode_count; k++)
        polynomials_destroy(system->modes[k].f, system->n, system->ctx);
    for (slong j = 0; j < system->n; j++)
        free(system->variables[j]);
    json_decref(system->search);
    flint_free(system->is_facet);
    json_decref(system->parameters);
    fmpq_mat_clear(system->e);
    fmpq_mat_clear(system->E);
    fmpq_mat_clear(system->c);
    fmpq_mat_clear(system->D);
    fmpq_mat_clear(system->B);
    fmpq_mat_clear(system->F);
    flint_free(system->modes);
    fmpq_mpoly_ctx_clear(system->ctx);
    flint_free(system->variables);
    free(system->name);
    flint_free(system);
}

static json_t *linear_field_to_json(const Mode *mode, const System *system)
{
    const slong n = system->n;
    ulong *exponents = flint_malloc(n * sizeof(ulong));
    fmpq_mat_t A;
    fmpq_mat_init(A, n, n);
    for (slong i = 0; i < n; i++)
        for (slong term = 0, j = 0; term < fmpq_mpoly_length(mode->f + i, system->ctx); term++) {
            fmpq_mpoly_get_term_exp_ui(exponents, mode->f + i, term, system->ctx);
            while (!exponents[j]) /* the terms come in the order of their variables */
                j++;
            fmpq_mpoly_get_term_coeff_fmpq(fmpq_mat_entry(A, i, j), mode->f + i, term, system->ctx);
        }
    json_t *json = matrix_to_json(A);
    fmpq_mat_clear(A);
    flint_free(exponents);
    return json;
}

static json_t *mode_to_json(const Mode *mode, const System *system)
{
    if (mode->high_degree == 1)
        return json_pack("{so}", "A", linear_field_to_json(mode, system));
    json_t *field = json_array();
    for (slong i = 0; i < system->n; i++) {
        char *text = polynomial_to_text(mode->f + i, system->variables, system->ctx);
        json_array_append_new(field, json_string(text));
        free(text);
    }
    return json_pack("{so}", "f", field);
}

json_t *system_to_json(const System *system)
{
    json_t *variables = json_array(), *modes = json_array();
    for (slong j = 0; j < system->n; j++)
        json_array_append_new(variables, json_string(system->variables[j]));
    for (slong k = 0; k < system->mode_count; k++)
        json_array_append_new(modes, mode_to_json(system->modes + k, system));
    json_t *json = json_pack("{ssso}", "name", system->name, "variables", variables);
    if (system->mode_count == 1)
        json_object_update(json, json_array_get(modes, 0));
    else
        json_object_set(json, "modes", modes);
    json_decref(modes);
    if (system->orthant || system->m == 0)
        json_object_set_new(json, "cone", json_string(system->orthant ? "orthant" : "free"));
    else
        json_object_set_new(json, "cone", json_pack("{so}", "F", matrix_to_json(system->F)));
    if (system->oblique)
        json_object_set_new(json, "reflection", matrix_to_json(system->B));
    return json;
}

/* Whether row i of a is a positive multiple of row k of b; with `columns`, the same for columns. */
static bool same_direction(const fmpq_mat_t a, slong i, const fmpq_mat_t b, slong k, bool columns)
{
    fmpq_t ratio, scaled;
    fmpq_init(ratio);
    fmpq_init(scaled);
    bool same = true;
    for (slong j = 0; same && j < (columns ? fmpq_mat_nrows(a) : fmpq_mat_ncols(a)); j++) {
        const fmpq *x = columns ? fmpq_mat_entry(a, j, i) : fmpq_mat_entry(a, i, j);
        const fmpq *y = columns ? fmpq_mat_entry(b, j, k) : fmpq_mat_entry(b, k, j);
        if (fmpq_is_zero(ratio) && !fmpq_is_zero(y))
            fmpq_div(ratio, x, y);
        fmpq_mul(scaled, ratio, y);
        same = fmpq_sgn(x) == fmpq_sgn(y) && fmpq_equal(x, scaled);
    }
    fmpq_clear(scaled);
    fmpq_clear(ratio);
    return same;
}

static bool has_facet(const System *system, const System *other, slong wall)
{
    for (slong i = 0; i < system->m; i++)
        if (same_direction(system->F, i, other->F, wall, false) && same_direction(system->B, i, other->B, wall, true))
            return true;
    return false;
}

static bool has_mode(const System *system, const Mode *mode)
{
    for (slong k = 0; k < system->mode_count; k++) {
        slong i = 0;
        while (i < system->n && fmpq_mpoly_equal(system->modes[k].f + i, mode->f + i, system->ctx))
            i++;
        if (i == system->n)
            return true;
    }
    return false;
}

static bool has_modes_and_facets(const System *system, const System *other)
{
    for (slong k = 0; k < other->mode_count; k++)
        if (!has_mode(system, other->modes + k))
            return false;
    for (slong i = 0; i < other->m; i++)
        if (other->is_facet[i] && !has_facet(system, other, i))
            return false;
    return true;
}

bool system_equal(const System *a, const System *b)
{
    return a->n == b->n && has_modes_and_facets(a, b) && has_modes_and_facets(b, a);
}

bool system_is_homogeneous(const System *system)
{
    for (slong k = 0; k < system->mode_count; k++)
        if (system->modes[k].low_degree != system->modes[k].high_degree)
            return false;
    return true;
}

static void copy_names_and_cone(System *copy, const System *system)
{
    free(copy->name);
    copy->name = strdup(system->name);
    for (slong j = 0; j < system->n; j++)
        copy->variables[j] = strdup(system->variables[j]);
    copy->m = system->m;
    copy->walls = system->walls;
    matrix_resize(copy->D, system->m, system->m);
    matrix_resize(copy->c, system->m, 1);
    copy->rank = system->rank;
    matrix_resize(copy->F, system->m, system->n);
    matrix_resize(copy->B, system->n, system->m);
    fmpq_mat_set(copy->F, system->F);
    fmpq_mat_set(copy->B, system->B);
    copy->is_facet = flint_realloc(copy->is_facet, (system->m + 1) * sizeof(bool));
    memcpy(copy->is_facet, system->is_facet, system->m * sizeof(bool));
    copy->oblique = system->oblique;
    copy->orthant = system->orthant;
}

System *system_blend(const System *system, const fmpq *weights)
{
    System *blend = system_create(system->n, 1);
    copy_names_and_cone(blend, system);
    fmpq_mpoly_t term;
    fmpq_mpoly_init(term, blend->ctx);
    for (slong k = 0; k < system->mode_count; k++)
        for (slong i = 0; i < system->n; i++) {
            fmpq_mpoly_scalar_mul_fmpq(term, system->modes[k].f + i, weights + k, blend->ctx);
            fmpq_mpoly_add(blend->modes->f + i, blend->modes->f + i, term, blend->ctx);
        }
    fmpq_mpoly_clear(term, blend->ctx);
    mode_find_degrees(blend->modes, blend->ctx);
    return blend;
}
