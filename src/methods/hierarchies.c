#include "methods/hierarchies.h"

#include "input/equilibrium_segment.h"
#include "methods/certify.h"
#include "methods/estimate.h"
#include "methods/lp/lp.h"
#include "methods/matrix/rays.h"
#include "methods/rays/rays.h"
#include "methods/sos/sos.h"
#include "model/polynomial.h"
#include "parallel/phases.h"
#include "proof/result.h"

/* The depths that are tried unless others are given. Each list ends with -1. */
static const int ADAPTIVE_DEPTHS[] = {4, 16, -1};
static const int UNIFORM_DEPTHS[] = {0, 1, 2, 3, 4, -1};
static const int MULTIPLIER_DEPTHS[] = {0, 1, 2, -1};

/* At the same size, a higher degree succeeds more often than a deeper multiplier or a greater r. */
static const double WEIGHT_PER_MULTIPLIER = 3;
static const double WEIGHT_PER_R = 2;

/* By its turn the lifted condition has failed at degree 2, which is as often its own fault as that of the degree. */
static const double WEIGHT_OF_LIFTING_AGAIN = 2;

static System *lowest_degree_part(const System *system)
{
    const fmpq one = {1, 1};
    System *part = system_blend(system, &one);
    for (slong i = 0; i < system->n; i++)
        polynomial_part(part->modes->f + i, system->modes->f + i, system->modes->low_degree, system->ctx);
    mode_find_degrees(part->modes, part->ctx);
    return part;
}

/* Nothing decreases strictly at an equilibrium, so one of the lowest-degree part rules out every homogeneous function.
 */
static PetscErrorCode look_for_marginal_part(const Group *group, Outcome *outcome)
{
    System *part = lowest_degree_part(group->system);
    Group of_part = *group;
    Outcome found = outcome_of_nothing();
    Verdict verdict;

    PetscFunctionBeginUser;
    of_part.system = part;
    PetscCall(rays_search(&of_part, &found));
    if (verdict_parse(&verdict, json_string_value(json_object_get(found.certificate, "verdict"))) &&
        verdict == VERDICT_NOT_ATTRACTIVE) {
        outcome->status = NODE_RULED_OUT;
        snprintf(outcome->note, sizeof outcome->note, "the lowest-degree part has a ray of equilibria");
    }
    json_decref(found.certificate);
    system_destroy(part);
    PetscFunctionReturn(0);
}

static PetscErrorCode search_rays(const Group *group, Outcome *outcome)
{
    PetscFunctionBeginUser;
    PetscCall(phase_begin(PHASE_RAYS));
    PetscCall(rays_search(group, outcome));
    if (outcome->status == NODE_INFEASIBLE && group->system->mode_count == 1 && !system_is_homogeneous(group->system))
        PetscCall(look_for_marginal_part(group, outcome));
    PetscCall(phase_end(PHASE_RAYS));
    PetscFunctionReturn(0);
}

static PetscErrorCode run_rays(const Node *node, const Group *group, Outcome *outcome)
{
    PetscFunctionBeginUser;
    (void)node;
    if (group->system->kind == SYSTEM_GENERAL) {
        outcome->certificate = segment_find(group->system);
        PetscFunctionReturn(submit_to_checker(outcome, group->system));
    }
    if (matrix_rays_suit(group->system)) {
        PetscCall(matrix_rays_search(group, outcome));
        if (matrix_rays_suffice(outcome, group->system))
            PetscFunctionReturn(0);
        *outcome = outcome_of_nothing();
    }
    PetscCall(search_rays(group, outcome));
    if (outcome->status == NODE_PROVED)
        PetscCall(submit_to_checker(outcome, group->system));
    PetscFunctionReturn(0);
}

static PetscErrorCode run_hierarchy(const Node *node, const Group *group, Outcome *outcome)
{
    Task task;

    PetscFunctionBeginUser;
    PetscCall(task_init(&task, node, group, NULL, outcome));
    if (task.ready && node->method != METHOD_LP)
        PetscCall(sos_solve(&task));
    else if (task.ready)
        PetscCall(node->uniform ? lp_solve_uniform(&task) : lp_solve_adaptive(&task));
    task_clear(&task);
    PetscFunctionReturn(0);
}

/* The depth at the index, or -1 past the last. */
static int depth_at(const Offer *offer, Method method, int index)
{
    if (offer->depth.given)
        return offer->depth.low + index <= offer->depth.high ? offer->depth.low + index : -1;
    if (method != METHOD_LP)
        return MULTIPLIER_DEPTHS[index];
    return offer->uniform ? UNIFORM_DEPTHS[index] : ADAPTIVE_DEPTHS[index];
}

static void offer_depths(const Offer *offer, Node node)
{
    const double per_depth = node.method == METHOD_LP ? 1 : WEIGHT_PER_MULTIPLIER;
    const double again = node.method == METHOD_LIFTED && node.degree > 2 ? WEIGHT_OF_LIFTING_AGAIN : 1;
    for (int i = 0; (node.depth = depth_at(offer, node.method, i)) >= 0; i++)
        if (node_applies(&node, offer->system))
            offer_node(offer, node, again * pow(WEIGHT_PER_R, node.r) * pow(per_depth, node.depth));
}

static void offer_hierarchy(const Offer *offer, Method method)
{
    Node node = {.method = method, .uniform = offer->uniform && method == METHOD_LP};
    if (offer->solver == SOLVER_FIRST_ORDER || offer->system->kind != SYSTEM_CONIC)
        return;
    for (node.goal = GOAL_STABLE; node.goal <= GOAL_UNSTABLE; node.goal++)
        for (node.r = offer->r.low; node.r <= offer->r.high; node.r++)
            for (node.degree = offer->degree.low; node.degree <= offer->degree.high; node.degree++)
                offer_depths(offer, node);
}

static void offer_lp(const Offer *offer)
{
    offer_hierarchy(offer, METHOD_LP);
}

static void offer_sos(const Offer *offer)
{
    offer_hierarchy(offer, METHOD_SOS);
}

static void offer_lifted(const Offer *offer)
{
    offer_hierarchy(offer, METHOD_LIFTED);
}

/* Every lattice starts with its one node, so it offers none. */
const MethodRow rays_row = {
    .family = FAMILY_RAYS, .on_core = true, .estimate = node_estimate, .run = run_rays, .alone = true};

const MethodRow lp_row = {.family = FAMILY_FORMS,
                          .on_core = true,
                          .offer = offer_lp,
                          .estimate = node_estimate,
                          .run = run_hierarchy,
                          .fitful = true};

const MethodRow sos_row = {
    .family = FAMILY_FORMS, .on_core = true, .offer = offer_sos, .estimate = node_estimate, .run = run_hierarchy};

const MethodRow lifted_row = {.family = FAMILY_FORMS,
                              .on_core = true,
                              .offer = offer_lifted,
                              .estimate = node_estimate,
                              .run = run_hierarchy,
                              .fitful = true};
