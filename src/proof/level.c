#include "proof/level.h"

#include "conditions/region.h"
#include "model/number.h"
#include "proof/bounds.h"
#include "proof/domination.h"
#include "proof/tree.h"

typedef struct {
    Region region;
    const json_t *trees;
    size_t next;
    Layout *layouts;
} Staircases;

static bool check_staircase(Staircases *all, const ConditionList *list, slong index, Error *error)
{
    const Mode *field = list->fields + conditions_mode(list, index);
    const slong steps = simplex_dimension(&list->simplices, conditions_simplex(list, index));
    if (!bounds_allow_form(steps + 1, NULL, region_degree(&all->region, field), error))
        return false;
    Condition face, condition;
    conditions_get(&face, list, index);
    bool holds = true;
    for (slong step = 0; step < steps && holds; step++) {
        region_condition_init(&condition, &all->region, &face, field, step);
        holds =
            tree_check(json_array_get(all->trees, all->next++), &condition, all->region.function, &all->layouts, error);
        condition_clear(&condition);
    }
    condition_clear(&face);
    return holds || conditions_locate(error, list, index);
}

static bool check_by_trees(const json_t *region, const fmpq *level, const Evidence *evidence, const Function *function,
                           Error *error)
{
    const json_t *scale = json_object_get(region, "scale");
    Staircases all = {.region = {function, level, json_integer_value(scale)},
                      .trees = json_object_get(region, "trees")};
    if (!json_is_integer(scale) || all.region.scale < -FRAME_MAX_EXPONENT || all.region.scale > FRAME_MAX_EXPONENT)
        return error_set(error, ERROR_INPUT, "its scale must be an integer of size at most %d", FRAME_MAX_EXPONENT);
    ConditionList list;
    if (!conditions_init(&list, evidence->conditions.system, &evidence->frame, (Claim){.whole_field = true},
                         (slong)json_array_size(all.trees), error))
        return false;
    bool holds = true;
    for (slong index = 0; index < list.count && holds; index++)
        holds = check_staircase(&all, &list, index, error);
    layouts_destroy(all.layouts);
    conditions_clear(&list);
    return holds;
}

static bool check_by_domination(const json_t *radius_json, const fmpq *level, const Evidence *evidence,
                                const Function *function, Error *error)
{
    Domination domination;
    if (!domination_init(&domination, evidence, function, error))
        return false;
    fmpq_t radius, reach;
    fmpq_init(radius);
    fmpq_init(reach);
    bool holds = number_from_json(radius, radius_json, error);
    if (holds)
        domination_level(reach, &domination, radius);
    if (holds && (!level || fmpq_cmp(level, reach) > 0))
        holds = error_set(error, ERROR_REJECTED, "the margins do not outweigh the higher terms on all of it");
    fmpq_clear(radius);
    fmpq_clear(reach);
    domination_clear(&domination);
    return holds;
}

bool level_check(const json_t *region, const fmpq *level, const Evidence *evidence, const Function *function,
                 Error *error)
{
    if (!json_is_object(region))
        return error_set(error, ERROR_REJECTED, "the field has mixed degree, but the proof has no region");
    const json_t *radius = json_object_get(region, "radius");
    const bool holds = radius ? check_by_domination(radius, level, evidence, function, error)
                              : check_by_trees(region, level, evidence, function, error);
    return holds || error_locate(error, "the region of attraction");
}
