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
#include "methods/methods.h"
#include "model/json.h"
#include "model/number.h"
#include "parallel/phases.h"
#include "parallel/ranks.h"
#include "proof/core.h"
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

/* A system with the cone that has its paths near x*. */
typedef struct {
    System *system;     /* NULL if there is none */
    Core *core;         /* NULL for a system on a cone */
    const System *cone; /* the system or its core; NULL if it has none */
} Subject;

/* Takes the system, which may be NULL. */
static Subject subject_of(System *system)
{
    Core *core = system ? core_create(system) : NULL;
    return (Subject){system, core, core ? core->cone : system && system->kind == SYSTEM_CONIC ? system : NULL};
}

static void subject_clear(Subject *subject)
{
    core_destroy(subject->core);
    system_destroy(subject->system);
}

/* Has the checker decide on a certificate that was made for the cone, if there is one. */
static PetscErrorCode submit_from_cone(Outcome *outcome, const Subject *subject)
{
    Error error;

    PetscFunctionBeginUser;
    if (outcome->certificate && subject->core)
        core_carry(outcome->certificate, subject->core, &error);
    if (outcome->certificate)
        PetscCall(submit_to_checker(outcome, subject->system));
    PetscFunctionReturn(0);
}

static char corner_of(Trend trend)
{
    return trend == TREND_GROWS ? CORNER_GROWS : trend == TREND_DECAYS ? CORNER_DECAYS : CORNER_UNCLEAR;
}

/* Higher terms may still decide where the lowest ones rest. */
static char look_at_member(fmpq *weights, const Family *family, const fmpq *point, const Group *group)
{
    Error error;
    Subject member = subject_of(hull_member(family, point, NULL, &error));
    char corner = CORNER_UNCLEAR;
    if (member.cone) {
        const Prospect prospect = prospect_of(weights, member.cone, group);
        if (prospect.trend != TREND_UNCLEAR)
            corner = corner_of(prospect.trend);
        else if (prospect.rests)
            corner = system_is_homogeneous(member.cone) ? CORNER_RESTS : CORNER_FLAT;
    }
    const System *switched = member.cone ? member.cone : member.system;
    if (member.cone ? corner == CORNER_DECAYS && switched->mode_count > 1 : switched != NULL)
        corner = corner_of(prospect_of_switching(switched));
    subject_clear(&member);
    return corner;
}

static PetscErrorCode look_at_corners(char *corners, const Family *family, const ParameterBox *box, const Group *group)
{
    fmpq point[FAMILY_MOST_PARAMETERS];

    PetscFunctionBeginUser;
    PetscCall(phase_begin(PHASE_RAYS));
    for (int i = 0; corners[i] && corners_allow_any(corners); i++) {
        parameter_box_corner(point, box, i);
        if (corners[i] == CORNER_UNSEEN)
            corners[i] = look_at_member(NULL, family, point, group);
    }
    PetscCall(phase_end(PHASE_RAYS));
    PetscFunctionReturn(0);
}

/* The system on which a goal is sought. Unless a witness can choose among the modes of the family, it is sought in the
 * blend that grows fastest at the cell's centre. */
typedef struct {
    Subject hull;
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
static PetscErrorCode target_init(Target *target, const Family *family, const ParameterBox *box, bool blended,
                                  const Group *group)
{
    const slong count = family->system->mode_count;
    fmpq *shares = _fmpq_vec_init(count);
    Error error;

    PetscFunctionBeginUser;
    *target = (Target){0};
    if (blended && count > 1) {
        target->shares = ranks_is_first(group->comm) ? choose_shares(family, box, group) : NULL;
        PetscCall(ranks_share_json(group->comm, &target->shares));
        numbers_from_json(shares, count, target->shares, &error);
    }
    target->hull = subject_of(hull_create(family, box, target->shares ? shares : NULL, &error));
    _fmpq_vec_clear(shares, count);
    PetscFunctionReturn(0);
}

static void target_finish(Target *target, Outcome *outcome)
{
    if (outcome->certificate && target->shares)
        json_object_set(outcome->certificate, "shares", target->shares);
    json_decref(target->shares);
    subject_clear(&target->hull);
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
    json_object_update(json_object_get(outcome->certificate, "witness"), keys);
    system_destroy(system);
    fmpq_clear(shift);
    json_decref(keys);
    PetscFunctionReturn(0);
}

/* The group's system is the hull's cone. Collective. */
static PetscErrorCode seek_witness(NodeRunner *run, const Node *node, const Subject *hull, const Group *group,
                                   Outcome *outcome)
{
    PetscFunctionBeginUser;
    PetscCall(run(node, group, outcome));
    const bool retry = (outcome->status == NODE_INFEASIBLE || outcome->status == NODE_RULED_OUT) && node->degree <= 2;
    if (retry)
        PetscCall(run_shifted(run, node, group, outcome));
    if (retry || hull->core)
        PetscCall(submit_from_cone(outcome, hull));
    PetscFunctionReturn(0);
}

PetscErrorCode cell_run(const Family *family, const ParameterBox *box, NodeRunner *run, const Node *node,
                        const Group *group, Outcome *outcome)
{
    const bool chooses = node->goal == GOAL_UNSTABLE && node->method == METHOD_PIECES;
    const bool by_form = node->goal == GOAL_UNSTABLE && node_family(node) == FAMILY_FORMS;
    int sources[HULL_MOST_MODES];
    Group on_hull = *group;
    Target target;

    PetscFunctionBeginUser;
    *outcome = outcome_of_nothing();
    PetscCall(target_init(&target, family, box, node->goal == GOAL_UNSTABLE && !chooses, group));
    on_hull.system = by_form ? target.hull.cone : target.hull.system;
    on_hull.every_mode = true;
    on_hull.mode_groups = chooses && hull_sources(sources, family, box) ? sources : NULL;
    if (on_hull.system && by_form)
        PetscCall(seek_witness(run, node, &target.hull, &on_hull, outcome));
    else if (on_hull.system)
        PetscCall(run(node, &on_hull, outcome));
    target_finish(&target, outcome);
    PetscFunctionReturn(0);
}

static PetscErrorCode try_blocks(const Family *family, const ParameterBox *box, const Group *group, Outcome *outcome)
{
    Target target;

    PetscFunctionBeginUser;
    PetscCall(target_init(&target, family, box, true, group));
    PetscCall(phase_begin(PHASE_RAYS));
    if (target.hull.cone)
        outcome->certificate = blocks_search(target.hull.cone, group);
    PetscCall(phase_end(PHASE_RAYS));
    PetscCall(submit_from_cone(outcome, &target.hull));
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
    PetscCall(target_init(&target, family, box, false, group));
    on_hull.system = target.hull.cone;
    for (size_t i = 0; target.hull.cone && i < json_array_size(hints) && !outcome->certificate; i++)
        if (json_has_text(json_array_get(hints, i), "verdict", "stable"))
            PetscCall(try_function(json_array_get(hints, i), &on_hull, outcome));
    if (target.hull.core)
        PetscCall(submit_from_cone(outcome, &target.hull));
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
