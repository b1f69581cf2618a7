/* The strict reader of the form that system_write.c writes. It guesses nothing, and searches for nothing. */
#include <stdlib.h>
#include <string.h>

#include "model/cone.h"
#include "model/contacts.h"
#include "model/equilibrium.h"
#include "model/json.h"
#include "model/large.h"
#include "model/limits.h"
#include "model/matrix.h"
#include "model/number.h"
#include "model/polyhedron.h"
#include "model/polynomial.h"
#include "model/reflection.h"
#include "model/utf8.h"

/* Whether the value is a map whose keys are all among these, which end with NULL. */
static bool has_only(const json_t *map, const char *const *keys, Error *error)
{
    const char *key;
    json_t *value;
    json_object_foreach ((json_t *)map, key, value) {
        const char *const *known = keys;
        while (*known && strcmp(*known, key) != 0)
            known++;
        if (!*known)
            return error_set(error, ERROR_INPUT, "unknown key '%s'", key);
    }
    return json_is_object(map) || error_set(error, ERROR_INPUT, "expected a map");
}

static bool is_name(const char *text)
{
    return text && *text && !text[variable_name_length(text)] && strlen(text) <= LIMIT_VARIABLE_BYTES;
}

static bool read_title(System *system, const json_t *json, Error *error)
{
    const char *title = json ? json_string_value(json) : "";
    if (!title || strlen(title) > LIMIT_NAME_BYTES)
        return error_set(error, ERROR_INPUT, "the name must be a text of at most %d bytes", LIMIT_NAME_BYTES);
    for (const char *at = title; *at;) {
        uint32_t code;
        const int length = utf8_read(&code, at);
        if (!length || utf8_is_control(code) || strchr("\t\r\n", *at))
            return error_set(error, ERROR_INPUT, "the name holds a control character");
        at += length;
    }
    free(system->name);
    system->name = strdup(title);
    return true;
}

static bool read_variables(System *system, const json_t *list, Error *error)
{
    json_t *seen = json_object();
    bool ok = !list || (slong)json_array_size(list) == system->n;
    for (slong j = 0; ok && j < system->n; j++) {
        char numbered[LIMIT_VARIABLE_BYTES];
        snprintf(numbered, sizeof numbered, "x%ld", j + 1);
        const char *name = list ? json_string_value(json_array_get(list, j)) : numbered;
        ok = is_name(name) && !json_object_get(seen, name);
        if (ok) {
            json_object_set_new(seen, name, json_null());
            free(system->variables[j]);
            system->variables[j] = strdup(name);
        }
    }
    json_decref(seen);
    return ok || error_set(error, ERROR_INPUT, "variables must list %ld different names", system->n);
}

static bool read_matrix(fmpq_mat_t matrix, const json_t *map, const char *key, Error *error)
{
    return matrix_from_json(matrix, json_object_get(map, key), error) || error_locate(error, "%s", key);
}

/* A missing column stays zero. */
static bool read_column(fmpq_mat_t column, const json_t *map, const char *key, Error *error)
{
    const json_t *list = json_object_get(map, key);
    return !list || numbers_from_json(fmpq_mat_entry(column, 0, 0), fmpq_mat_nrows(column), list, error) ||
           error_locate(error, "%s", key);
}

static bool count_rows(slong *count, const json_t *list, const char *key, Error *error)
{
    *count = (slong)json_array_size(list);
    return (*count > 0 && *count <= LIMIT_WALLS) ||
           error_set(error, ERROR_INPUT, "%s must list 1 to %d rows", key, LIMIT_WALLS);
}

static bool read_affine_field(Mode *mode, const json_t *json, const System *system, Error *error)
{
    fmpq_mat_t A, b, rows;
    fmpq_mat_init(A, system->n, system->n);
    fmpq_mat_init(b, system->n, 1);
    bool ok = read_matrix(A, json, "A", error) && read_column(b, json, "b", error);
    matrix_init_joined(rows, A, b);
    for (slong i = 0; ok && i < system->n; i++)
        ok = polynomial_set_affine(mode->f + i, fmpq_mat_entry(rows, i, 0), system->ctx, error);
    MATRICES_CLEAR(A, b, rows);
    return ok;
}

/* Moves past `part`, which must come next, and be the end if `last`. */
static bool expect(const char **text, const char *part, bool last, Error *error)
{
    const size_t length = strlen(part);
    if (strncmp(*text, part, length) != 0 || (last && (*text)[length]))
        return error_set(error, ERROR_INPUT, "'%.32s' is not as conelyap writes it", *text);
    *text += length;
    return true;
}

/* "p" or "(p)/(q)" */
static bool read_quotient(fmpq_mpoly_t p, fmpq_mpoly_t q, const char *text, const System *system, Error *error)
{
    fmpq_mpoly_one(q, system->ctx);
    if (!text)
        return error_set(error, ERROR_INPUT, "expected a text");
    if (*text != '(')
        return polynomial_scan(p, &text, system->variables, system->ctx, error) && expect(&text, "", true, error);
    text++;
    return polynomial_scan(p, &text, system->variables, system->ctx, error) && expect(&text, ")/(", false, error) &&
           polynomial_scan(q, &text, system->variables, system->ctx, error) && expect(&text, ")", true, error) &&
           (!fmpq_mpoly_is_zero(q, system->ctx) || error_set(error, ERROR_INPUT, "it divides by zero"));
}

static bool read_field(Mode *mode, const json_t *list, const System *system, Error *error)
{
    fmpq_mpoly_struct *q = polynomials_create(2, system->ctx); /* of the first entry, and of each other */
    bool ok = (slong)json_array_size(list) == system->n ||
              error_set(error, ERROR_INPUT, "f must have %ld entries", system->n);
    for (slong i = 0; ok && i < system->n; i++)
        ok = (read_quotient(mode->f + i, q + (i > 0), json_string_value(json_array_get(list, i)), system, error) &&
              (i == 0 || fmpq_mpoly_equal(q, q + 1, system->ctx) ||
               error_set(error, ERROR_INPUT, "its denominator is not that of entry 1"))) ||
             error_locate(error, "entry %ld of f", i + 1);
    if (ok)
        mode_set_denominator(mode, q, system->ctx);
    polynomials_destroy(q, 2, system->ctx);
    return ok;
}

static double mode_bytes(const Mode *mode, const fmpq_mpoly_ctx_t ctx)
{
    double words = 0;
    for (slong i = 0; i < fmpq_mpoly_ctx_nvars(ctx); i++)
        words += (double)(fmpq_mpoly_length(mode->f + i, ctx) * polynomial_term_words(mode->f + i, ctx));
    return words * sizeof(ulong);
}

static bool read_mode(Mode *mode, const json_t *json, const System *system, Error *error)
{
    const json_t *f = json_object_get(json, "f");
    if (f && (json_object_get(json, "A") || json_object_get(json, "b")))
        return error_set(error, ERROR_INPUT, "f stands beside A or b");
    if (!(f ? read_field(mode, f, system, error) : read_affine_field(mode, json, system, error)))
        return false;
    mode_find_degrees(mode, system->ctx);
    return true;
}

static bool read_modes(System *system, const json_t *json, Error *error)
{
    static const char *const keys[] = {"A", "b", "f", NULL};
    const json_t *modes = json_object_get(json, "modes");
    if (!modes)
        return read_mode(system->modes, json, system, error);
    for (const char *const *key = keys; *key; key++)
        if (json_object_get(json, *key))
            return error_set(error, ERROR_INPUT, "%s stands beside modes", *key);
    double bytes = 0;
    for (slong k = 0; k < system->mode_count; k++) {
        const json_t *mode = json_array_get(modes, k);
        if (!has_only(mode, keys, error) || !read_mode(system->modes + k, mode, system, error))
            return error_locate(error, "mode %ld", k + 1);
        if ((bytes += mode_bytes(system->modes + k, system->ctx)) > LIMIT_EXACT_BYTES)
            return error_set(error, ERROR_INPUT, "the fields pass the limit of %d MiB", LIMIT_EXACT_BYTES >> 20);
    }
    return true;
}

static bool read_cone(System *system, const json_t *cone, Error *error)
{
    static const char *const keys[] = {"F", NULL};
    slong m = json_is_text(cone, "orthant") ? system->n : 0;
    const bool by_walls = m == 0 && !json_is_text(cone, "free");
    if (by_walls && !(has_only(cone, keys, error) && count_rows(&m, json_object_get(cone, "F"), "F", error)))
        return false;
    fmpq_mat_t F;
    fmpq_mat_init(F, m, system->n);
    fmpq_mat_one(F);
    const bool ok = (!by_walls || read_matrix(F, cone, "F", error)) && cone_set_walls(system, F, error);
    fmpq_mat_clear(F);
    return ok;
}

/* "p >= 0" or "p = 0" */
static bool read_constraint(fmpq *row, bool *is_equality, const char *text, const System *system, Error *error)
{
    if (!text)
        return error_set(error, ERROR_INPUT, "expected a text");
    fmpq_mpoly_t p;
    fmpq_mpoly_init(p, system->ctx);
    bool ok = polynomial_scan(p, &text, system->variables, system->ctx, error) &&
              (fmpq_mpoly_total_degree_si(p, system->ctx) <= 1 || error_set(error, ERROR_INPUT, "it is not linear"));
    *is_equality = *text == '=';
    ok = ok && expect(&text, *is_equality ? "= 0" : ">= 0", true, error);
    if (ok)
        polynomial_get_affine(row, p, system->ctx);
    fmpq_mpoly_clear(p, system->ctx);
    return ok;
}

static bool read_constraints(System *system, const json_t *list, Error *error)
{
    enum { MOST = LIMIT_WALLS + LIMIT_STATES };
    const slong count = (slong)json_array_size(list);
    if (count < 1 || count > MOST)
        return error_set(error, ERROR_INPUT, "expected 1 to %d texts", MOST);
    bool is_equality[MOST] = {0}, is_wall[MOST], ok = true;
    fmpq_mat_t rows, inequalities, equalities;
    fmpq_mat_init(rows, count, system->n + 1);
    for (slong i = 0; i < count; i++) {
        ok = ok && read_constraint(fmpq_mat_entry(rows, i, 0), is_equality + i,
                                   json_string_value(json_array_get(list, i)), system, error);
        is_wall[i] = !is_equality[i];
    }
    matrix_init_chosen(inequalities, rows, is_wall, NULL);
    matrix_init_chosen(equalities, rows, is_equality, NULL);
    ok = ok && polyhedron_set(system, inequalities, equalities, error);
    MATRICES_CLEAR(rows, inequalities, equalities);
    return ok;
}

static bool read_walls(System *system, const json_t *json, Error *error)
{
    const json_t *cone = json_object_get(json, "cone"), *constraints = json_object_get(json, "constraints");
    if (!cone == !constraints)
        return error_set(error, ERROR_INPUT, "it needs exactly one of cone and constraints");
    if (!(cone ? read_cone(system, cone, error) : read_constraints(system, constraints, error)))
        return error_locate(error, cone ? "cone" : "constraints");
    if (!json_object_get(json, "reflection"))
        return true;
    if (system->m == 0)
        return error_set(error, ERROR_INPUT, "a reflection needs walls");
    fmpq_mat_t B;
    fmpq_mat_init(B, system->n, system->m);
    const bool ok = read_matrix(B, json, "reflection", error) && reflection_set(system, B, error);
    fmpq_mat_clear(B);
    return ok;
}

static bool read_contacts(System *system, const json_t *json, Error *error)
{
    static const char *const keys[] = {"B", "C", "D", "c", NULL};
    slong k;
    if (!has_only(json, keys, error) || !count_rows(&k, json_object_get(json, "C"), "C", error))
        return false;
    ContactRows rows;
    contact_rows_init(&rows, system->n, k);
    const bool ok = read_matrix(rows.B, json, "B", error) && read_matrix(rows.C, json, "C", error) &&
                    read_matrix(rows.D, json, "D", error) && read_column(rows.c, json, "c", error) &&
                    contacts_add(system, &rows, error);
    contact_rows_clear(&rows);
    return ok;
}

static bool read_equilibrium(System *system, const json_t *json, Error *error)
{
    const json_t *point = json_object_get(json, "equilibrium"), *radius = json_object_get(json, "radius");
    const json_t *multipliers = json_object_get(json, "multipliers");
    if (!point && !multipliers && !radius && equilibrium_set_apex(system))
        return true;
    Equilibrium *rest = equilibrium_create(system);
    if ((!point || numbers_from_json(rest->x, system->n, point, error)) &&
        (!multipliers || numbers_from_json(rest->lambda, system->mode_count * system->m, multipliers, error)) &&
        (!radius || number_from_json(rest->radius, radius, error)))
        return equilibrium_set(system, rest, error);
    equilibrium_destroy(rest);
    return error_locate(error, "the equilibrium");
}

static System *create(const json_t *json, Error *error)
{
    const json_t *modes = json_object_get(json, "modes"), *first = modes ? json_array_get(modes, 0) : json;
    const slong count = modes ? (slong)json_array_size(modes) : 1;
    const slong n = (slong)json_array_size(json_object_get(first, json_object_get(first, "f") ? "f" : "A"));
    if (n >= 1 && n <= LIMIT_STATES && count <= LIMIT_MODES)
        return system_create(n, count);
    error_set(error, ERROR_INPUT, "it needs A or f with 1 to %d states, in at most %d modes", LIMIT_STATES,
              LIMIT_MODES);
    return NULL;
}

static System *create_large(const json_t *json, Error *error)
{
    static const char *const keys[] = {"name", "variables", "A", "modes", "cone", NULL};
    Linear *linear = has_only(json, keys, error) ? linear_from_json(json, error) : NULL;
    return linear ? system_create_large(linear) : NULL;
}

static bool read_dynamics(System *system, const json_t *json, Error *error)
{
    static const char *const keys[] = {"name",        "variables",   "A",           "b",          "f",
                                       "modes",       "cone",        "constraints", "reflection", "complementarity",
                                       "equilibrium", "multipliers", "radius",      NULL};
    const json_t *contacts = json_object_get(json, "complementarity");
    return has_only(json, keys, error) && read_modes(system, json, error) && read_walls(system, json, error) &&
           (!contacts || read_contacts(system, contacts, error) || error_locate(error, "complementarity"));
}

System *system_from_json(const json_t *json, Error *error)
{
    const bool large = json_is_linear(json);
    System *system = large ? create_large(json, error) : create(json, error);
    if (!system || !read_title(system, json_object_get(json, "name"), error) ||
        !read_variables(system, json_object_get(json, "variables"), error) ||
        !(large || read_dynamics(system, json, error)))
        error->kind = ERROR_INPUT;
    else if (large || read_equilibrium(system, json, error))
        return system;
    error_locate(error, "system");
    system_destroy(system);
    return NULL;
}

void system_notes_from_json(System *system, const json_t *json)
{
    system->set_by_default = json_is_true(json_object_get(json, "default_set"));
    const char *name;
    json_t *value;
    fmpq_t number;
    fmpq_init(number);
    json_object_foreach (json_object_get(json, "parameters"), name, value) {
        Error ignored;
        if (!is_name(name) || !number_from_json(number, value, &ignored))
            continue;
        system->parameters = system->parameters ? system->parameters : json_object();
        json_object_set_new(system->parameters, name, number_to_json(number));
    }
    fmpq_clear(number);
}
