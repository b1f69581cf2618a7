#include "proof/maps/map.h"

#include <flint/fmpq_vec.h>
#include <stdlib.h>
#include <string.h>

#include "conditions/hull.h"
#include "model/json.h"
#include "model/limits.h"
#include "model/number.h"
#include "proof/checker.h"

bool map_allows_system(const System *system, Error *error)
{
    if (system->kind == SYSTEM_LARGE)
        return error_set(error, ERROR_INPUT, "a map takes at most %d states", LIMIT_STATES);
    if (system->equilibrium && !fmpq_is_zero(system->equilibrium->radius))
        return error_set(error, ERROR_INPUT,
                         "a map needs an equilibrium that is rational and that the parameters do not move; write "
                         "the system in deviations from it, or use solve with --set for single values");
    if (system->contacts == CONTACTS_SEMIDEFINITE && system->walls > 0)
        return error_set(
            error, ERROR_INPUT,
            "beside walls, a map needs a D that is a P-matrix, since its proofs rest on solutions that depend "
            "continuously on the field; use solve with --set for single values");
    if (!checker_allows_blend(system) || (system->oblique && fmpq_mat_nrows(system->E) > 0))
        return error_set(error, ERROR_INPUT,
                         "a map needs a reflection whose F B is symmetric or an H-matrix, without equalities, since "
                         "its proofs rest on solutions that depend continuously on the field; use solve with --set "
                         "for single values");
    return true;
}

static bool read_shares(fmpq *shares, const json_t *json, slong count, Error *error)
{
    if (!numbers_from_json(shares, count, json, error))
        return error_locate(error, "shares");
    int least = 1, greatest = 0;
    for (slong k = 0; k < count; k++) {
        least = FLINT_MIN(least, fmpq_sgn(shares + k));
        greatest = FLINT_MAX(greatest, fmpq_sgn(shares + k));
    }
    return (least >= 0 && greatest > 0) ||
           error_set(error, ERROR_REJECTED, "the shares of the modes must be nonnegative, and not all 0");
}

static bool is_of_kind(const json_t *certificate, const char *kind)
{
    return json_has_text(json_object_get(certificate, "proof"), "kind", kind);
}

/* An ordinary witness is about one blend of the hull's modes, which need not even be a member. A piecewise one must
 * choose together all those that come from one mode of the family. */
static bool covers_every_member(const json_t *certificate, const Family *family, const ParameterBox *box)
{
    const json_t *witness = json_object_get(certificate, "witness"), *groups = json_object_get(witness, "groups");
    if (!is_of_kind(certificate, "pieces"))
        return is_of_kind(certificate, "robust") ||
               (is_of_kind(certificate, "shaped") && json_is_true(json_object_get(witness, "every_mode")));
    int sources[HULL_MOST_MODES];
    const slong count = hull_sources(sources, family, box);
    bool same = count > 0;
    for (slong k = 0; same && k < count; k++)
        same = json_integer_value(json_array_get(groups, k)) == sources[k] + 1;
    return same;
}

/* A function that falls in every mode of the hull falls for every member. */
bool map_accepts_cell(const json_t *certificate, const Family *family, const ParameterBox *box, Error *error)
{
    const slong modes = family->system->mode_count;
    const bool stable = json_has_text(certificate, "verdict", "stable");
    const bool blended = !stable && modes > 1 && !is_of_kind(certificate, "pieces");
    if (!stable && !covers_every_member(certificate, family, box))
        return error_set(error, ERROR_REJECTED, "its witness is not robust, so it does not cover the whole cell");
    fmpq *shares = _fmpq_vec_init(modes);
    System *hull = !blended || read_shares(shares, json_object_get(certificate, "shares"), modes, error)
                       ? hull_create(family, box, blended ? shares : NULL, error)
                       : NULL;
    const bool holds = hull && checker_accepts(certificate, hull, error);
    system_destroy(hull);
    _fmpq_vec_clear(shares, modes);
    return holds;
}

/* Adds the box's corners to the tally, with the sign of the parity of their upper ends. Counts of 0 are dropped. */
static void tally_corners(json_t *tally, const ParameterBox *box, slong count, int sign)
{
    char *ends[FAMILY_MOST_PARAMETERS][2];
    size_t size = 1;
    for (slong j = 0; j < count; j++)
        for (int upper = 0; upper < 2; upper++) {
            ends[j][upper] = fmpq_get_str(NULL, 10, (upper ? box->high : box->low) + j);
            size += strlen(ends[j][upper]) + 1;
        }
    char *key = flint_malloc(size);
    for (int corner = 0; corner < 1 << count; corner++) {
        json_int_t weight = sign;
        char *end = key;
        for (slong j = 0; j < count; j++) {
            end = stpcpy(stpcpy(end, j ? " " : ""), ends[j][corner >> j & 1]);
            weight = corner >> j & 1 ? -weight : weight;
        }
        weight += json_integer_value(json_object_get(tally, key));
        if (weight)
            json_object_set_new(tally, key, json_integer(weight));
        else
            json_object_del(tally, key);
    }
    flint_free(key);
    for (slong j = 0; j < count; j++) {
        flint_free(ends[j][0]);
        flint_free(ends[j][1]);
    }
}

/* The signed corners of a box are the mixed derivative of its indicator function. So the cells' indicators add up to
 * that of the whole box exactly when the corners cancel. */
static bool check_tiling(const json_t *cells, const Family *family, Error *error)
{
    json_t *tally = json_object();
    ParameterBox box;
    parameter_box_init(&box);
    tally_corners(tally, &family->box, family->count, -1);
    bool holds = true;
    for (size_t i = 0; holds && i < json_array_size(cells); i++) {
        holds = parameter_box_from_json(&box, json_object_get(json_array_get(cells, i), "box"), family, error) ||
                error_locate(error, "cell %zu", i + 1);
        if (holds)
            tally_corners(tally, &box, family->count, 1);
    }
    if (holds && json_object_size(tally))
        holds =
            error_set(error, ERROR_REJECTED, "the cells do not tile the box: there is a gap or an overlap at (%.200s)",
                      json_object_iter_key(json_object_iter(tally)));
    parameter_box_clear(&box);
    json_decref(tally);
    return holds;
}

static bool has_same_value(const json_t *a, const json_t *b, const char *key)
{
    return json_object_get(a, key) == json_object_get(b, key) ||
           json_equal(json_object_get(a, key), json_object_get(b, key));
}

static bool check_cell(const json_t *cell, const json_t *proofs, const Family *family, Error *error)
{
    const json_t *index = json_object_get(cell, "proof");
    if (!index && json_has_text(cell, "verdict", "unknown"))
        return true;
    const json_t *certificate = json_is_integer(index) ? json_array_get(proofs, json_integer_value(index)) : NULL;
    if (!certificate)
        return error_set(error, ERROR_REJECTED, "it names no proof");
    if (!has_same_value(cell, certificate, "verdict") || !has_same_value(cell, certificate, "scope"))
        return error_set(error, ERROR_REJECTED, "its verdict or its scope is not that of its proof");
    ParameterBox box;
    parameter_box_init(&box);
    const bool holds = parameter_box_from_json(&box, json_object_get(cell, "box"), family, error) &&
                       map_accepts_cell(certificate, family, &box, error);
    parameter_box_clear(&box);
    return holds;
}

/* No proof rests on the fields of "system", but people read them. */
static bool check_centre(const Family *family, Error *error)
{
    fmpq *centre = _fmpq_vec_init(family->count);
    parameter_box_centre(centre, &family->box, family->count);
    System *member = hull_member(family, centre, NULL, error);
    const bool same = member && (system_equal(member, family->system) ||
                                 error_set(error, ERROR_REJECTED, "\"system\" is not the member at the centre"));
    system_destroy(member);
    _fmpq_vec_clear(centre, family->count);
    return same;
}

bool map_check(const json_t *result, const Family *family, Error *error)
{
    const json_t *cells = json_object_get(result, "cells");
    bool holds =
        map_allows_system(family->system, error) && check_centre(family, error) && check_tiling(cells, family, error);
    for (size_t i = 0; holds && i < json_array_size(cells); i++)
        holds = check_cell(json_array_get(cells, i), json_object_get(result, "proofs"), family, error) ||
                error_locate(error, "cell %zu", i + 1);
    return holds;
}
