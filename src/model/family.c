#include "model/family.h"

#include <stdlib.h>
#include <string.h>

#include "model/limits.h"
#include "model/number.h"
#include "model/polynomial.h"

void parameter_box_init(ParameterBox *box)
{
    for (int j = 0; j < FAMILY_MOST_PARAMETERS; j++) {
        fmpq_init(box->low + j);
        fmpq_init(box->high + j);
    }
}

void parameter_box_set(ParameterBox *box, const ParameterBox *other)
{
    for (int j = 0; j < FAMILY_MOST_PARAMETERS; j++) {
        fmpq_set(box->low + j, other->low + j);
        fmpq_set(box->high + j, other->high + j);
    }
}

void parameter_box_clear(ParameterBox *box)
{
    for (int j = 0; j < FAMILY_MOST_PARAMETERS; j++) {
        fmpq_clear(box->low + j);
        fmpq_clear(box->high + j);
    }
}

void parameter_box_corner(fmpq point[FAMILY_MOST_PARAMETERS], const ParameterBox *box, int corner)
{
    for (int j = 0; j < FAMILY_MOST_PARAMETERS; j++)
        point[j] = (corner >> j & 1 ? box->high : box->low)[j];
}

void parameter_box_centre(fmpq *centre, const ParameterBox *box, slong count)
{
    for (slong j = 0; j < count; j++) {
        fmpq_add(centre + j, box->low + j, box->high + j);
        fmpq_div_2exp(centre + j, centre + j, 1);
    }
}

Family *family_create(System *system, slong count, char *const *names, const ParameterBox *box)
{
    Family *family = flint_calloc(1, sizeof *family);
    family->system = system;
    family->count = count;
    for (slong j = 0; j < count; j++)
        family->names[j] = strdup(names[j]);
    parameter_box_init(&family->box);
    parameter_box_set(&family->box, box);
    fmpq_mpoly_ctx_init(family->ctx, system->n + count, ORD_DEGLEX);
    family->modes = flint_malloc(system->mode_count * sizeof(FamilyMode));
    for (slong k = 0; k < system->mode_count; k++) {
        family->modes[k].f = polynomials_create(system->n, family->ctx);
        fmpq_mpoly_init(family->modes[k].q, family->ctx);
        fmpq_mpoly_one(family->modes[k].q, family->ctx);
    }
    return family;
}

void family_destroy(Family *family)
{
    if (!family)
        return;
    for (slong k = 0; k < family->system->mode_count; k++) {
        polynomials_destroy(family->modes[k].f, family->system->n, family->ctx);
        fmpq_mpoly_clear(family->modes[k].q, family->ctx);
    }
    flint_free(family->modes);
    fmpq_mpoly_ctx_clear(family->ctx);
    parameter_box_clear(&family->box);
    for (slong j = 0; j < family->count; j++)
        free(family->names[j]);
    system_destroy(family->system);
    flint_free(family);
}

bool family_equal(const Family *a, const Family *b)
{
    bool same = a->system->mode_count == b->system->mode_count && system_equal(a->system, b->system);
    fmpq_mpoly_t left, right;
    fmpq_mpoly_init(left, a->ctx);
    fmpq_mpoly_init(right, a->ctx);
    for (slong k = 0; same && k < a->system->mode_count; k++)
        for (slong i = 0; same && i < a->system->n; i++) {
            fmpq_mpoly_mul(left, a->modes[k].f + i, b->modes[k].q, a->ctx);
            fmpq_mpoly_mul(right, b->modes[k].f + i, a->modes[k].q, a->ctx);
            same = fmpq_mpoly_equal(left, right, a->ctx);
        }
    fmpq_mpoly_clear(right, a->ctx);
    fmpq_mpoly_clear(left, a->ctx);
    return same;
}

json_t *parameter_box_to_json(const ParameterBox *box, const Family *family)
{
    json_t *json = json_object();
    for (slong j = 0; j < family->count; j++)
        json_object_set_new(json, family->names[j],
                            json_pack("[oo]", number_to_json(box->low + j), number_to_json(box->high + j)));
    return json;
}

bool parameter_box_from_json(ParameterBox *box, const json_t *json, const Family *family, Error *error)
{
    if ((slong)json_object_size(json) != family->count)
        return error_set(error, ERROR_REJECTED, "a box needs one range for each of the %ld parameters", family->count);
    for (slong j = 0; j < family->count; j++) {
        const json_t *range = json_object_get(json, family->names[j]);
        if (json_array_size(range) != 2)
            return error_set(error, ERROR_REJECTED, "the box has no range for %s", family->names[j]);
        if (!number_from_json(box->low + j, json_array_get(range, 0), error) ||
            !number_from_json(box->high + j, json_array_get(range, 1), error))
            return false;
        if (fmpq_cmp(box->low + j, box->high + j) >= 0)
            return error_set(error, ERROR_REJECTED, "the range of %s is empty", family->names[j]);
    }
    return true;
}

json_t *family_to_json(const Family *family)
{
    json_t *names = json_array(), *modes = json_array();
    for (slong j = 0; j < family->count; j++)
        json_array_append_new(names, json_string(family->names[j]));
    for (slong k = 0; k < family->system->mode_count; k++) {
        json_t *f = json_array();
        for (slong i = 0; i < family->system->n; i++)
            json_array_append_new(f, polynomial_to_json(family->modes[k].f + i, family->ctx));
        json_array_append_new(modes,
                              json_pack("{soso}", "f", f, "q", polynomial_to_json(family->modes[k].q, family->ctx)));
    }
    return json_pack("{sosososo}", "system", system_to_json(family->system), "parameters", names, "box",
                     parameter_box_to_json(&family->box, family), "fields", modes);
}

static bool take_names(char **names, const json_t *json, Error *error)
{
    const size_t count = json_array_size(json);
    if (count < 1 || count > FAMILY_MOST_PARAMETERS)
        return error_set(error, ERROR_REJECTED, "a map has 1 to %d parameters", FAMILY_MOST_PARAMETERS);
    for (size_t j = 0; j < count; j++) {
        const char *name = json_string_value(json_array_get(json, j));
        const size_t length = name ? strlen(name) : 0;
        if (length == 0 || length > LIMIT_VARIABLE_BYTES ||
            strspn(name, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_") != length)
            return error_set(error, ERROR_REJECTED, "parameter %zu has no proper name", j + 1);
        for (size_t i = 0; i < j; i++)
            if (strcmp(name, names[i]) == 0)
                return error_set(error, ERROR_REJECTED, "the parameter %s is repeated", name);
        names[j] = (char *)name;
    }
    return true;
}

static bool take_modes(Family *family, const json_t *modes, Error *error)
{
    const System *system = family->system;
    if ((slong)json_array_size(modes) != system->mode_count)
        return error_set(error, ERROR_REJECTED, "the family needs as many modes as its system");
    for (slong k = 0; k < system->mode_count; k++) {
        const json_t *mode = json_array_get(modes, k), *f = json_object_get(mode, "f");
        if ((slong)json_array_size(f) != system->n)
            return error_set(error, ERROR_REJECTED, "mode %ld of the family needs %ld polynomials", k + 1, system->n);
        for (slong i = 0; i < system->n; i++)
            if (!polynomial_from_json(family->modes[k].f + i, json_array_get(f, i), family->ctx, error))
                return false;
        if (!polynomial_from_json(family->modes[k].q, json_object_get(mode, "q"), family->ctx, error))
            return false;
    }
    return true;
}

Family *family_from_json(const json_t *json, Error *error)
{
    char *names[FAMILY_MOST_PARAMETERS] = {"", "", "", ""};
    const json_t *parameters = json_object_get(json, "parameters");
    System *system =
        take_names(names, parameters, error) ? system_from_json(json_object_get(json, "system"), error) : NULL;
    if (!system)
        return NULL;
    ParameterBox box;
    parameter_box_init(&box);
    Family *family = family_create(system, (slong)json_array_size(parameters), names, &box);
    parameter_box_clear(&box);
    if (parameter_box_from_json(&family->box, json_object_get(json, "box"), family, error) &&
        take_modes(family, json_object_get(json, "fields"), error))
        return family;
    family_destroy(family);
    return NULL;
}
