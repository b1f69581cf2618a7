#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "model/matrix.h"
#include "model/polynomial.h"
#include "model/system.h"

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

/* The names x1, x2, ... are left out. */
static json_t *large_to_json(const System *system)
{
    bool numbered = true;
    for (slong j = 0; numbered && j < system->n; j++) {
        char name[32];
        snprintf(name, sizeof name, "x%ld", j + 1);
        numbered = strcmp(name, system->variables[j]) == 0;
    }
    json_t *variables = numbered ? NULL : json_array();
    for (slong j = 0; variables && j < system->n; j++)
        json_array_append_new(variables, json_string(system->variables[j]));
    json_t *json = json_pack("{ssso*}", "name", system->name, "variables", variables);
    json_object_update_new(json, linear_to_json(system->linear));
    return json;
}

json_t *system_to_json(const System *system)
{
    if (system->kind == SYSTEM_LARGE)
        return large_to_json(system);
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
