#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "model/contacts.h"
#include "model/matrix.h"
#include "model/number.h"
#include "model/polyhedron.h"
#include "model/polynomial.h"
#include "model/system.h"

static json_t *column_to_json(const fmpq_mat_t column)
{
    return numbers_to_json(fmpq_mat_entry(column, 0, 0), fmpq_mat_nrows(column));
}

static json_t *affine_field_to_json(const Mode *mode, const System *system)
{
    const slong n = system->n;
    fmpq_mat_t rows, A, b;
    fmpq_mat_init(rows, n, n + 1);
    for (slong i = 0; i < n; i++)
        polynomial_get_affine(fmpq_mat_entry(rows, i, 0), mode->f + i, system->ctx);
    matrix_init_block(A, rows, 0, 0, n, n);
    matrix_init_block(b, rows, 0, n, n, 1);
    json_t *json = json_pack("{soso*}", "A", matrix_to_json(A), "b", fmpq_mat_is_zero(b) ? NULL : column_to_json(b));
    MATRICES_CLEAR(rows, A, b);
    return json;
}

static json_t *mode_to_json(const Mode *mode, const System *system)
{
    if (mode->high_degree == 1 && !mode->q && system->kind != SYSTEM_DRIFT)
        return affine_field_to_json(mode, system);
    json_t *field = json_array();
    char *below = mode->q ? polynomial_to_text(mode->q, system->variables, system->ctx) : NULL;
    for (slong i = 0; i < system->n; i++) {
        char *text = polynomial_to_text(mode->f + i, system->variables, system->ctx);
        json_array_append_new(field, below ? json_sprintf("(%s)/(%s)", text, below) : json_string(text));
        free(text);
    }
    free(below);
    return json_pack("{so}", "f", field);
}

static void append_constraints(json_t *list, const fmpq_mat_t rows, const char *relation, const System *system)
{
    fmpq_mpoly_struct *sides = polynomials_from_rows(rows, system->ctx);
    for (slong i = 0; i < fmpq_mat_nrows(rows); i++) {
        char *text = polynomial_to_text(sides + i, system->variables, system->ctx);
        json_array_append_new(list, json_sprintf("%s %s 0", text, relation));
        free(text);
    }
    polynomials_destroy(sides, fmpq_mat_nrows(rows), system->ctx);
}

static void put_walls(json_t *json, const System *system)
{
    fmpq_mat_t inequalities, equalities, F, B;
    polyhedron_init_rows(inequalities, equalities, system);
    matrix_init_block(F, system->F, 0, 0, system->walls, system->n);
    matrix_init_block(B, system->B, 0, 0, system->n, system->walls);
    if (!polyhedron_is_cone(system)) {
        json_t *list = json_array();
        append_constraints(list, inequalities, ">=", system);
        append_constraints(list, equalities, "=", system);
        json_object_set_new(json, "constraints", list);
    } else if (system->walls == 0 || (system->walls == system->n && fmpq_mat_is_one(F))) {
        json_object_set_new(json, "cone", json_string(system->walls ? "orthant" : "free"));
    } else {
        json_object_set_new(json, "cone", json_pack("{so}", "F", matrix_to_json(F)));
    }
    if (system->oblique)
        json_object_set_new(json, "reflection", matrix_to_json(B));
    MATRICES_CLEAR(inequalities, equalities, F, B);
}

static void put_contacts(json_t *json, const System *system)
{
    ContactRows rows;
    contact_rows_init_from(&rows, system);
    json_object_set_new(json, "complementarity",
                        json_pack("{sosososo}", "B", matrix_to_json(rows.B), "C", matrix_to_json(rows.C), "D",
                                  matrix_to_json(rows.D), "c", column_to_json(rows.c)));
    contact_rows_clear(&rows);
}

static void put_equilibrium(json_t *json, const System *system)
{
    const Equilibrium *rest = system->equilibrium;
    json_object_set_new(json, "equilibrium", numbers_to_json(rest->x, system->n));
    if (system->m > 0)
        json_object_set_new(json, "multipliers", numbers_to_json(rest->lambda, system->mode_count * system->m));
    if (!fmpq_is_zero(rest->radius))
        json_object_set_new(json, "radius", number_to_json(rest->radius));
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
    put_walls(json, system);
    if (system->m > system->walls)
        put_contacts(json, system);
    if (system->equilibrium)
        put_equilibrium(json, system);
    return json;
}

json_t *system_notes_to_json(const System *system)
{
    if (!system->parameters && !system->set_by_default)
        return NULL;
    return json_pack("{so*so*}", "parameters", json_deep_copy(system->parameters), "default_set",
                     system->set_by_default ? json_true() : NULL);
}
