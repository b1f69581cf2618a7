#include "proof/pieces/check.h"

#include "conditions/frame.h"
#include "conditions/region.h"
#include "model/box.h"
#include "model/json.h"
#include "model/number.h"
#include "proof/bounds.h"
#include "proof/tree.h"
#include "proof/verdict.h"

typedef struct {
    const Pieces *pieces;
    const System *system;
    const int *modes;
    Region *region; /* in which the whole of a field of mixed degree counts; otherwise NULL */
    const json_t *trees;
    size_t next;
    Function piece;
    Layout *layouts;
} Decrease;

json_t *pieces_groups_to_json(const int *groups, slong mode_count)
{
    json_t *json = json_array();
    for (slong mode = 0; mode < mode_count; mode++)
        json_array_append_new(json, json_integer(groups[mode] + 1));
    return json;
}

bool pieces_mode_counts(const Pieces *pieces, const int *modes, const FanSimplex *simplex, slong mode)
{
    bool counts = !modes;
    for (int j = 0; !counts && j < simplex->size; j++)
        counts = modes[simplex->vertices[j]] == (pieces->groups ? pieces->groups[mode] : mode);
    return counts;
}

static bool next_tree_holds(Decrease *decrease, const Condition *condition, Error *error)
{
    return tree_check(json_array_get(decrease->trees, decrease->next++), condition, &decrease->piece,
                      &decrease->layouts, error);
}

static bool decreases_in_region(Decrease *decrease, const Condition *face, const Mode *field, Error *error)
{
    bool holds = bounds_allow_form(face->variables + 1, NULL, region_degree(decrease->region, field), error);
    for (slong step = 0; holds && step < face->variables; step++) {
        Condition condition;
        region_condition_init(&condition, decrease->region, face, field, step);
        holds = next_tree_holds(decrease, &condition, error);
        condition_clear(&condition);
    }
    return holds;
}

static bool decreases_on(Decrease *decrease, const FanSimplex *simplex, slong mode, Error *error)
{
    const Mode *field =
        decrease->region ? decrease->system->modes + mode : pieces_field(decrease->pieces, simplex, mode);
    if (!field)
        return error_set(error, ERROR_REJECTED, "a contact starts to push within it");
    if (!bounds_allow_form(simplex->size, NULL, field->high_degree, error))
        return false;
    Condition condition;
    fan_condition_init(&condition, &decrease->pieces->fan, simplex, field);
    const bool holds = decrease->region ? decreases_in_region(decrease, &condition, field, error)
                                        : next_tree_holds(decrease, &condition, error);
    condition_clear(&condition);
    return holds;
}

static bool check_decrease(Decrease *decrease, const json_t *proof, Error *error)
{
    const Pieces *pieces = decrease->pieces;
    const Fan *fan = &pieces->fan;
    decrease->trees = json_object_get(proof, "trees");
    function_init(&decrease->piece, pieces->zones.cone);
    bool holds = true;
    for (slong s = 0; holds && s < fan->count; s++) {
        pieces_get(&decrease->piece, pieces, fan->items + s);
        for (slong mode = 0; holds && mode < decrease->system->mode_count; mode++)
            holds = !pieces_mode_counts(pieces, decrease->modes, fan->items + s, mode) ||
                    decreases_on(decrease, fan->items + s, mode, error) ||
                    error_locate(error, "simplex %ld (V decreases in mode %ld on a face of dimension %d)", s, mode + 1,
                                 fan->items[s].size);
    }
    function_clear(&decrease->piece, pieces->zones.cone);
    layouts_destroy(decrease->layouts);
    return holds && (decrease->next == json_array_size(decrease->trees) ||
                     error_set(error, ERROR_REJECTED, "the proof has more trees than there are conditions"));
}

static bool read_scale(Region *region, const json_t *proof, Error *error)
{
    const json_t *scale = json_object_get(proof, "scale");
    region->scale = json_integer_value(scale);
    return (json_is_integer(scale) && region->scale >= -FRAME_MAX_EXPONENT && region->scale <= FRAME_MAX_EXPONENT) ||
           error_set(error, ERROR_REJECTED, "a field of mixed degree needs a 'scale' of size at most %d",
                     FRAME_MAX_EXPONENT);
}

static bool check_stable(Pieces *pieces, const json_t *certificate, const System *system, Error *error)
{
    for (slong t = 0; t < pieces->count; t++)
        if (fmpq_sgn(pieces->coefficients + t) <= 0)
            return error_set(error, ERROR_REJECTED, "coefficient %ld of V is not positive", t);
    const json_t *proof = json_object_get(certificate, "proof");
    Decrease decrease = {.pieces = pieces, .system = system};
    bool local;
    fmpq_t level;
    fmpq_init(level);
    bool holds = scope_from_json(&local, level, certificate, error);
    Region region = {.function = &decrease.piece, .level = local ? level : NULL};
    decrease.region = zones_drop_terms(system) ? &region : NULL;
    holds = holds && (!decrease.region || read_scale(&region, proof, error)) && check_decrease(&decrease, proof, error);
    fmpq_clear(level);
    return holds;
}

static bool check_negative_point(const Pieces *pieces, const json_t *json, Error *error)
{
    const slong n = pieces->fan.n;
    fmpq *point = _fmpq_vec_init(n + 1), *value = point + n;
    const bool holds = (numbers_from_json(point, n, json, error) || error_locate(error, "point")) &&
                       ((numbers_words(point, n) <= PIECES_MAX_WORDS && pieces_evaluate(value, pieces, point) &&
                         fmpq_sgn(value) < 0) ||
                        error_set(error, ERROR_REJECTED, "the instability function is not negative at its point"));
    _fmpq_vec_clear(point, n + 1);
    return holds;
}

/* Each mode is a group of its own, unless the witness joins neighbours. No number is skipped, so no group is empty. */
static bool read_groups(int *groups, const json_t *json, const System *system, Error *error)
{
    for (int mode = 0; mode < system->mode_count; mode++) {
        const int next = mode ? groups[mode - 1] + 1 : 0;
        const json_int_t number = json ? json_integer_value(json_array_get(json, (size_t)mode)) : mode + 1;
        if (number != next + 1 && (number != next || mode == 0))
            return error_set(error, ERROR_REJECTED, "'groups' must start at 1, and rise by 0 or 1 with each mode");
        groups[mode] = (int)number - 1;
    }
    return true;
}

/* They count from 1, and a system of one mode needs none. */
static bool read_modes(int *modes, slong count, const json_t *json, int choices, Error *error)
{
    for (slong v = 0; v < count && choices > 1; v++) {
        const json_int_t mode = json_integer_value(json_array_get(json, (size_t)v));
        if (mode < 1 || mode > choices || (slong)json_array_size(json) != count)
            return error_set(error, ERROR_REJECTED, "'modes' must name a mode for each of the %ld vertices", count);
        modes[v] = (int)mode - 1;
    }
    return true;
}

static bool check_unstable(Pieces *pieces, const json_t *certificate, const System *system, Error *error)
{
    const json_t *witness = json_object_get(certificate, "witness");
    int *modes = flint_calloc((size_t)pieces->fan.vertex_count, sizeof *modes);
    Decrease decrease = {.pieces = pieces, .system = system, .modes = modes};
    int *groups = flint_calloc((size_t)system->mode_count, sizeof *groups);
    pieces->groups = groups;
    const bool holds = read_groups(groups, json_object_get(witness, "groups"), system, error) &&
                       read_modes(modes, pieces->fan.vertex_count, json_object_get(witness, "modes"),
                                  groups[system->mode_count - 1] + 1, error) &&
                       check_negative_point(pieces, json_object_get(witness, "point"), error) &&
                       check_decrease(&decrease, json_object_get(certificate, "proof"), error);
    pieces->groups = NULL;
    flint_free(groups);
    flint_free(modes);
    return holds;
}

bool pieces_check(const json_t *certificate, const System *system, Error *error)
{
    const bool stable = json_has_text(certificate, "verdict", "stable");
    const char *key = stable ? "lyapunov" : "witness";
    const json_t *function = json_object_get(certificate, key);
    if (!stable && !json_has_text(certificate, "verdict", "unstable"))
        return error_set(error, ERROR_REJECTED, "a piecewise function proves only stable or unstable");
    /* Readers take these keys for a polynomial, which nothing here would have proved. */
    if (!json_has_text(function, "kind", "pieces") || json_object_get(function, "numerator") ||
        json_object_get(function, "spectrum"))
        return error_set(error, ERROR_REJECTED, "\"%s\" must be of the kind pieces, and nothing else", key);
    Pieces pieces;
    if (!pieces_from_json(&pieces, function, system, error))
        return error_locate(error, "%s", key);
    const bool holds = (stable ? check_stable : check_unstable)(&pieces, certificate, system, error);
    pieces_clear(&pieces);
    return holds;
}
