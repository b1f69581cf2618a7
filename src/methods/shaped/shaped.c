#include "methods/shaped/shaped.h"

#include "conditions/idle.h"
#include "methods/shaped/seek.h"
#include "methods/shaped/template.h"

enum { GLOBAL, LOCAL, GLOBAL_WITH_LAMBDA, LOCAL_WITH_LAMBDA };
static const char *const VARIANTS[] = {"global", "local", "global-lambda", "local-lambda", NULL};

enum { MOST_DEPTH = 2, MOST_DEGREE_WITH_LAMBDA = 4 };
static const double WEIGHT_PER_DEPTH = 3, WEIGHT_OF_ODD_DEGREE = 2, WEIGHT_OF_LOCAL = 1.5;

/* Measured: the seconds that a node takes at least, and those per row, squared and cubed, over all its rounds. */
static const double LEAST_SECONDS = 0.004, PER_SQUARE = 1e-6, PER_CUBE = 1e-9;
static const double BYTES_PER_SQUARE = 60;

static bool is_local(const Node *node)
{
    return node->variant == LOCAL || node->variant == LOCAL_WITH_LAMBDA;
}

static bool uses_lambda(const Node *node)
{
    return node->variant >= GLOBAL_WITH_LAMBDA;
}

static bool is_slack(const System *system, slong row)
{
    return system->equilibrium && system->equilibrium->slack[row];
}

static bool is_always_idle(const System *system, slong row)
{
    for (slong mode = 0; mode < system->mode_count; mode++)
        if (!wall_is_idle(system, mode, row))
            return false;
    return true;
}

Estimate shaped_estimate_identity(const System *system, slong degree, bool near, bool lambda)
{
    slong forces = lambda ? system->m - system->walls : 0;
    for (slong row = 0; row < system->m; row++)
        forces += !(near && is_slack(system, row)) && !is_always_idle(system, row);
    const double rows = template_rows(system->n - fmpq_mat_nrows(system->E), forces, degree + degree % 2);
    return (Estimate){LEAST_SECONDS + rows * rows * (PER_SQUARE + PER_CUBE * rows), BYTES_PER_SQUARE * rows * rows};
}

static Estimate estimate(const Node *node, const System *system, int group_size)
{
    Estimate sum = {0};
    (void)group_size;
    for (const Mode *mode = system->modes; mode < system->modes + system->mode_count; mode++) {
        const slong field = is_local(node) ? (system->kind == SYSTEM_CONIC ? mode->low_degree : 1) : mode->high_degree;
        const Estimate one = shaped_estimate_identity(system, node->degree - 1 + FLINT_MAX(field, 1) + 2L * node->depth,
                                                      is_local(node), uses_lambda(node));
        sum = (Estimate){sum.seconds + one.seconds, sum.bytes + one.bytes};
    }
    return sum;
}

/* Whether a contact is on the point of pushing at x*, so that lambda has a kink there. */
static bool has_kink_at_rest(const System *system)
{
    for (slong row = system->walls; row < system->m; row++)
        if (!is_slack(system, row) && !(system->equilibrium && system->equilibrium->pushes[row]))
            return true;
    return false;
}

static bool applies(const Node *node, const System *system)
{
    if (node->goal == GOAL_UNSTABLE)
        return node->variant == LOCAL && node->degree > 1 && system->contacts != CONTACTS_SEMIDEFINITE;
    if (uses_lambda(node) && (system->contacts != CONTACTS_UNIQUE || node->degree > MOST_DEGREE_WITH_LAMBDA))
        return false;
    if (is_local(node))
        return node->degree % 2 == 0 && (!uses_lambda(node) || has_kink_at_rest(system));
    /* No odd degree is positive on a line, and without guards a higher identity has nothing to cancel its terms. */
    return (node->degree % 2 == 0 || system->rank + fmpq_mat_nrows(system->E) >= system->n) &&
           (node->depth == 0 || system->m > 0);
}

static void offer_depths(const Offer *offer, Node node)
{
    const double weight = (node.degree % 2 ? WEIGHT_OF_ODD_DEGREE : 1) * (is_local(&node) ? WEIGHT_OF_LOCAL : 1);
    const int deepest = offer->depth.given ? offer->depth.high : MOST_DEPTH;
    for (node.depth = offer->depth.given ? offer->depth.low : 0; node.depth <= deepest; node.depth++)
        if (applies(&node, offer->system))
            offer_node(offer, node, weight * pow(WEIGHT_PER_DEPTH, node.depth));
}

/* A homogeneous field on a cone that has any Lyapunov function has a homogeneous one. */
static void offer(const Offer *offer)
{
    const System *system = offer->system;
    if (!stage_applies(system) || offer->solver == SOLVER_FIRST_ORDER ||
        (system->kind == SYSTEM_CONIC && system_is_homogeneous(system) && !offer->named))
        return;
    Node node = {.method = METHOD_SHAPED};
    for (node.goal = GOAL_STABLE; node.goal <= GOAL_UNSTABLE; node.goal++)
        for (node.variant = GLOBAL; VARIANTS[node.variant]; node.variant++)
            for (node.degree = offer->degree.low; node.degree <= offer->degree.high; node.degree++)
                offer_depths(offer, node);
}

static PetscErrorCode run(const Node *node, const Group *group, Outcome *outcome)
{
    const slong modes = node->goal == GOAL_STABLE ? 0 : group->every_mode ? 1 : group->system->mode_count;
    Sketch sketch;

    PetscFunctionBeginUser;
    sketch_init(&sketch, group, outcome, node->depth, is_local(node), uses_lambda(node));
    if (node->goal == GOAL_STABLE)
        PetscCall((is_local(node) ? seek_local : seek_global)(&sketch, node->degree));
    for (slong mode = 0; mode < modes && !outcome->certificate && !group_must_stop(group); mode++)
        PetscCall(seek_instability(&sketch, node->degree, mode));
    sketch_clear(&sketch);
    PetscFunctionReturn(0);
}

const MethodRow shaped_row = {.family = FAMILY_POLYNOMIALS,
                              .variants = VARIANTS,
                              .offer = offer,
                              .estimate = estimate,
                              .run = run,
                              .alone = true,
                              .may_be_local = is_local};
