#include "methods/maps/cell.h"

#include <flint/fmpq_vec.h>

#include "conditions/hull.h"
#include "conditions/shift.h"
#include "flow/algebra.h"
#include "methods/certify.h"
#include "methods/estimate.h"
#include "methods/lp/forest.h"
#include "methods/maps/blocks.h"
#include "methods/maps/prospect.h"
#include "model/json.h"
#include "model/number.h"
#include "parallel/phases.h"
#include "parallel/ranks.h"
#include "proof/maps/map.h"

enum { HINT_DEPTH = 16, HINT_CELLS = 5000, SHIFT_BITS = 3 };

static const double HINT_SECONDS = 0.1;

bool corners_allow(const char *corners, Goal goal)
{
    return !strchr(corners, CORNER_RESTS) && !strchr(corners, goal == GOAL_STABLE ? CORNER_GROWS : CORNER_DECAYS);
}

bool corners_allow_any(const char *corners)
{
    return corners_allow(corners, GOAL_STABLE) || corners_allow(corners, GOAL_UNSTABLE);
}

/* Higher terms may still decide where the lowest ones rest. */
static char look_at_member(fmpq *weights, const Family *family, const fmpq *point, const Group *group)
{
    Error error;
    System *member = hull_member(family, point, NULL, &error);
    char corner = CORNER_UNCLEAR;
    if (member && member->kind == SYSTEM_CONIC) {
        const Prospect prospect = prospect_of(weights, member, group);
        if (prospect.trend != TREND_UNCLEAR)
            corner = prospect.trend == TREND_GROWS ? CORNER_GROWS : CORNER_DECAYS;
        else if (prospect.rests)
            corner = system_is_homogeneous(member) ? CORNER_RESTS : CORNER_FLAT;
    }
    system_destroy(member);
    return corner;
}

static PetscErrorCode look_at_corners(char *corners, const Family *family, const ParameterBox *box, const Group *group)
{
    fmpq point[FAMILY_MOST_PARAMETERS]; /* borrows from the box */

    PetscFunctionBeginUser;
    PetscCall(phase_begin(PHASE_RAYS));
    for (int i = 0; corners[i] && corners_allow_any(corners); i++) {
        for (slong j = 0; j < family->count; j++)
            point[j] = (i >> j & 1 ? box->high : box->low)[j];
        if (corners[i] == CORNER_UNSEEN)
            corners[i] = look_at_member(NULL, family, point, group);
    }
    PetscCall(phase_end(PHASE_RAYS));
    PetscFunctionReturn(0);
}

/* The system on which a goal is sought. Instability of a family with several modes is sought in the blend that grows
 * fastest at the cell's centre. */
typedef struct {
    System *hull; /* NULL if the cell has none */
    json_t *shares;
} Target;

static json_t *choose_shares(const Family *family, const ParameterBox *box, const Group *group)
{
    const slong count = family->system->mode_count;
    fmpq *weights = _fmpq_vec_init(count), *centre = _fmpq_vec_init(family->count);
    fmpq_one(weights);
    parameter_box_centre(centre, box, family->count);
    look_at_member(weights, family, centre, group);
    json_t *shares = numbers_to_json(weights, count);
    _fmpq_vec_clear(centre, family->count);
    _fmpq_vec_clear(weights, count);
    return shares;
}

/* The first rank chooses, since ranks on different processors may round differently. Collective. */
static PetscErrorCode target_init(Target *target, const Family *family, const ParameterBox *box, Goal goal,
                                  const Group *group)
{
    const slong count = family->system->mode_count;
    fmpq *shares = _fmpq_vec_init(count);
    Error error;

    PetscFunctionBeginUser;
    *target = (Target){0};
    if (goal == GOAL_UNSTABLE && count > 1) {
        target->shares = ranks_is_first(group->comm) ? choose_shares(family, box, group) : NULL;
        PetscCall(ranks_share_json(group->comm, &target->shares));
        numbers_from_json(shares, count, target->shares, &error);
    }
    target->hull = hull_create(family, box, target->shares ? shares : NULL, &error);
    _fmpq_vec_clear(shares, count);
    PetscFunctionReturn(0);
}

static void target_finish(Target *target, Outcome *outcome)
{
    if (outcome->certificate && target->shares)
        json_object_set(outcome->certificate, "shares", target->shares);
    json_decref(target->shares);
    system_destroy(target->hull);
}

/* Half the growth of the mean of the modes, to a few bits; 0 where no shift applies. */
static json_t *choose_shift(const System *system, const Group *group)
{
    System *mean = hull_mean(system);
    const double growth = mean->modes->low_degree == 1 ? prospect_of(NULL, mean, group).growth : 0;
    system_destroy(mean);
    fmpq_t shift;
    fmpq_init(shift);
    if (growth > 0)
        exact_set(shift, floor(scalbn(growth, SHIFT_BITS - ilogb(growth))), ilogb(growth) - SHIFT_BITS - 1);
    json_t *json = json_pack("{so}", "shift", number_to_json(shift));
    fmpq_clear(shift);
    return json;
}

/* No function falls everywhere on a cell in which a second eigenvalue passes 0. After a shift it does so elsewhere.
 * Collective. */
static PetscErrorCode run_shifted(NodeRunner *run, const Node *node, const Group *group, Outcome *outcome)
{
    json_t *keys = ranks_is_first(group->comm) ? choose_shift(group->system, group) : NULL;
    Group slowed = *group;
    fmpq_t shift;
    Error error;

    PetscFunctionBeginUser;
    PetscCall(ranks_share_json(group->comm, &keys));
    fmpq_init(shift);
    number_from_json(shift, json_object_get(keys, "shift"), &error);
    fmpq_neg(shift, shift);
    System *system = shift_fields(group->system, shift);
    slowed.system = system;
    if (!fmpq_is_zero(shift))
        PetscCall(run(node, &slowed, outcome));
    if (outcome->certificate) {
        json_object_update(json_object_get(outcome->certificate, "witness"), keys);
        PetscCall(submit_to_checker(outcome, group->system));
    }
    system_destroy(system);
    fmpq_clear(shift);
    json_decref(keys);
    PetscFunctionReturn(0);
}

PetscErrorCode cell_run(const Family *family, const ParameterBox *box, NodeRunner *run, const Node *node,
                        const Group *group, Outcome *outcome)
{
    Group on_hull = *group;
    Target target;

    PetscFunctionBeginUser;
    *outcome = outcome_of_nothing();
    PetscCall(target_init(&target, family, box, node->goal, group));
    on_hull.system = target.hull;
    on_hull.every_mode = true;
    if (target.hull)
        PetscCall(run(node, &on_hull, outcome));
    if ((outcome->status == NODE_INFEASIBLE || outcome->status == NODE_RULED_OUT) && node->goal == GOAL_UNSTABLE &&
        node->degree <= 2 && target.hull->kind == SYSTEM_CONIC)
        PetscCall(run_shifted(run, node, &on_hull, outcome));
    target_finish(&target, outcome);
    PetscFunctionReturn(0);
}

static PetscErrorCode try_blocks(const Family *family, const ParameterBox *box, const Group *group, Outcome *outcome)
{
    Target target;

    PetscFunctionBeginUser;
    PetscCall(target_init(&target, family, box, GOAL_UNSTABLE, group));
    PetscCall(phase_begin(PHASE_RAYS));
    if (target.hull && target.hull->kind == SYSTEM_CONIC)
        outcome->certificate = blocks_search(target.hull, group);
    PetscCall(phase_end(PHASE_RAYS));
    if (outcome->certificate)
        PetscCall(submit_to_checker(outcome, target.hull));
    target_finish(&target, outcome);
    PetscFunctionReturn(0);
}

/* Trees grow with the number of faces, so where they are dear the ladder is the quicker way. */
static PetscErrorCode grow_trees(const Function *function, const Group *group, Outcome *outcome)
{
    const Node node = {
        .method = METHOD_LP, .r = (int)function->r, .degree = (int)function->degree, .depth = HINT_DEPTH};
    ForestState state;
    Forest forest;
    Task task;

    PetscFunctionBeginUser;
    if (node_estimate_for_candidate(&node, group->system).seconds > HINT_SECONDS)
        PetscFunctionReturn(0);
    PetscCall(task_init(&task, &node, group, function, outcome));
    if (task.ready) {
        PetscCall(forest_init(&forest, &task));
        PetscCall(forest_grow(&forest, function, HINT_CELLS, &state));
        if (state == FOREST_CLOSED)
            PetscCall(forest_certify(&forest, function));
        forest_clear(&forest);
    }
    task_clear(&task);
    PetscFunctionReturn(0);
}

/* Another cell's V may serve here with trees of its own. */
static PetscErrorCode try_function(const json_t *hint, const Group *group, Outcome *outcome)
{
    Function function;
    Error error;

    PetscFunctionBeginUser;
    function_init(&function, group->system);
    if (!json_object_get(json_object_get(hint, "proof"), "kind") &&
        function_from_json(&function, json_object_get(hint, "lyapunov"), group->system, &error))
        PetscCall(grow_trees(&function, group, outcome));
    function_clear(&function, group->system);
    PetscFunctionReturn(0);
}

static PetscErrorCode try_functions(const Family *family, const ParameterBox *box, const json_t *hints,
                                    const Group *group, Outcome *outcome)
{
    Group on_hull = *group;
    Target target;

    PetscFunctionBeginUser;
    PetscCall(target_init(&target, family, box, GOAL_STABLE, group));
    on_hull.system = target.hull;
    const bool conic = target.hull && target.hull->kind == SYSTEM_CONIC;
    for (size_t i = 0; conic && i < json_array_size(hints) && !outcome->certificate; i++)
        if (json_has_text(json_array_get(hints, i), "verdict", "stable"))
            PetscCall(try_function(json_array_get(hints, i), &on_hull, outcome));
    target_finish(&target, outcome);
    PetscFunctionReturn(0);
}

static PetscErrorCode try_whole_proofs(const Family *family, const ParameterBox *box, const char *corners,
                                       const json_t *hints, Outcome *outcome)
{
    Error error;

    PetscFunctionBeginUser;
    PetscCall(phase_begin(PHASE_CHECKING));
    for (size_t i = 0; i < json_array_size(hints) && !outcome->certificate; i++) {
        json_t *hint = json_array_get(hints, i);
        if (corners_allow(corners, json_has_text(hint, "verdict", "stable") ? GOAL_STABLE : GOAL_UNSTABLE) &&
            map_accepts_cell(hint, family, box, &error))
            outcome->certificate = json_incref(hint);
    }
    PetscCall(phase_end(PHASE_CHECKING));
    PetscFunctionReturn(0);
}

PetscErrorCode cell_look(const Family *family, const ParameterBox *box, char *corners, const json_t *hints,
                         const Group *group, Outcome *outcome)
{
    PetscFunctionBeginUser;
    *outcome = outcome_of_nothing();
    PetscCall(look_at_corners(corners, family, box, group));
    PetscCall(try_whole_proofs(family, box, corners, hints, outcome));
    if (!outcome->certificate && corners_allow(corners, GOAL_UNSTABLE))
        PetscCall(try_blocks(family, box, group, outcome));
    if (!outcome->certificate && corners_allow(corners, GOAL_STABLE) && json_array_size(hints))
        PetscCall(try_functions(family, box, hints, group, outcome));
    outcome->status = outcome->certificate ? NODE_PROVED : group_must_stop(group) ? NODE_STOPPED : NODE_INFEASIBLE;
    PetscFunctionReturn(0);
}
