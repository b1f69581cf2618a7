#include "methods/pieces/pieces.h"

#include <math.h>

#include "flow/algebra.h"
#include "methods/certify.h"
#include "methods/lp/walk.h"
#include "methods/pieces/escape.h"
#include "methods/pieces/program.h"
#include "model/number.h"
#include "parallel/phases.h"
#include "proof/pieces/check.h"

/* The factor on the number of simplices from one LP to the next. */
static const double GROWTH = 1.6;

/* What is offered unless ranges are given. */
enum { HIGHEST_DEGREE = 2, SHALLOWEST = 6, DEEPEST = 15, DEPTH_STEP = 3 };

enum { MAX_ROUNDS = 100, TREE_DEPTH = 30, TREE_CELLS = 100000 };

typedef struct {
    const Node *node;
    const Group *group;
    Outcome *outcome;
    Mesh mesh;
    Escape escape; /* all zeros for a Lyapunov function */
} Search;

static void conclude(Outcome *outcome, NodeStatus status, const char *note)
{
    outcome->status = status;
    snprintf(outcome->note, sizeof outcome->note, "%.190s", note);
}

static json_t *grow_tree(const Search *search, const FanSimplex *simplex, slong mode, const Function *piece,
                         Layout **layouts)
{
    const Pieces *pieces = &search->mesh.pieces;
    const WalkLimits limits = {.depth = TREE_DEPTH, .cells = TREE_CELLS, .findings = 1, .group = search->group};
    Condition condition;
    Descent descent;
    Tree tree = {0};
    fan_condition_init(&condition, &pieces->fan, simplex, pieces_field(pieces, simplex, mode));
    descent_init(&descent, &condition, 0, pieces->degree, layouts);
    descent_set_function(&descent, piece);
    tree_grow(&tree, &descent, &limits);
    json_t *text = tree.closed ? json_stringn_nocheck(tree.text, tree.length) : NULL;
    tree_clear(&tree);
    descent_clear(&descent);
    condition_clear(&condition);
    return text;
}

/* NULL if one of them does not close. */
static json_t *grow_trees(const Search *search)
{
    const Pieces *pieces = &search->mesh.pieces;
    json_t *trees = json_array();
    Layout *layouts = NULL;
    Function piece;
    function_init(&piece, pieces->zones.cone);
    bool closed = true;
    for (const FanSimplex *simplex = pieces->fan.items; closed && simplex < pieces->fan.items + pieces->fan.count;
         simplex++) {
        pieces_get(&piece, pieces, simplex);
        for (slong mode = 0; closed && mode < search->group->system->mode_count; mode++)
            if (pieces_mode_counts(search->escape.modes, simplex, mode))
                closed = json_array_append_new(trees, grow_tree(search, simplex, mode, &piece, &layouts)) == 0 &&
                         !group_must_stop(search->group);
    }
    function_clear(&piece, pieces->zones.cone);
    layouts_destroy(layouts);
    if (!closed)
        json_decref(trees);
    return closed ? trees : NULL;
}

static PetscErrorCode prove(Search *search, const double *unknowns)
{
    Pieces *pieces = &search->mesh.pieces;
    Outcome *outcome = search->outcome;

    PetscFunctionBeginUser;
    for (slong t = 0; t < pieces->count; t++)
        number_set_double(pieces->coefficients + t, unknowns[t]);
    PetscCall(phase_begin(PHASE_TREES));
    json_t *trees = grow_trees(search);
    PetscCall(phase_end(PHASE_TREES));
    if (!trees) {
        conclude(outcome, NODE_FAILED, "a tree does not close for the rounded function");
        PetscFunctionReturn(0);
    }
    json_t *function = mesh_to_json(&search->mesh), *proof = json_pack("{ss so}", "kind", "pieces", "trees", trees);
    if (search->node->goal == GOAL_STABLE) {
        outcome->certificate =
            json_pack("{ss ss so so}", "verdict", "stable", "scope", "global", "lyapunov", function, "proof", proof);
    } else {
        escape_to_json(function, &search->escape, &search->mesh);
        outcome->certificate = json_pack("{ss so so}", "verdict", "unstable", "witness", function, "proof", proof);
    }
    PetscCall(submit_to_checker(outcome, search->group->system));
    PetscFunctionReturn(0);
}

/* Solves the LP on the fan as it is. If that gives no function, it refines the simplices that are to blame. */
static PetscErrorCode try_fan(Search *search, bool *goes_on)
{
    Mesh *mesh = &search->mesh;
    Escape *escape = &search->escape;
    const slong simplices = mesh->pieces.fan.count;
    const double most = ldexp(1, search->node->depth);
    Program program;

    PetscFunctionBeginUser;
    if (search->node->goal == GOAL_UNSTABLE)
        escape_follow_mesh(escape, mesh, search->group);
    PetscCall(program_init(&program, mesh, escape->modes, escape->weights, search->group));
    PetscCall(program_solve(&program, search->group, search->outcome));
    search->outcome->cells = simplices;
    if (program.solved)
        PetscCall(prove(search, program.unknowns));
    *goes_on = !program.solved && !group_must_stop(search->group) && (double)simplices < most &&
               mesh_refine(mesh, program.blame, (slong)ceil(fmin(most, GROWTH * (double)simplices + 8)));
    program_clear(&program);
    PetscFunctionReturn(0);
}

static PetscErrorCode refine(Search *search)
{
    bool goes_on = true;
    Error error;

    PetscFunctionBeginUser;
    conclude(search->outcome, NODE_INFEASIBLE, "no function fits this many pieces");
    for (int round = 0; goes_on && round < MAX_ROUNDS; round++) {
        goes_on = pieces_number(&search->mesh.pieces, &error);
        if (goes_on)
            PetscCall(try_fan(search, &goes_on));
        else
            conclude(search->outcome, NODE_TOO_LARGE, error.message);
    }
    if (search->outcome->status != NODE_PROVED && group_must_stop(search->group))
        conclude(search->outcome, NODE_STOPPED, "");
    PetscFunctionReturn(0);
}

static PetscErrorCode run_pieces(const Node *node, const Group *group, Outcome *outcome)
{
    Search search = {.node = node, .group = group, .outcome = outcome};
    Error error;

    PetscFunctionBeginUser;
    if (!mesh_init(&search.mesh, group->system, node->degree, &error)) {
        conclude(outcome, NODE_TOO_LARGE, error.message);
        PetscFunctionReturn(0);
    }
    if (node->goal == GOAL_STABLE || escape_init(&search.escape, &search.mesh, group))
        PetscCall(refine(&search));
    else
        conclude(outcome, group_must_stop(group) ? NODE_STOPPED : NODE_RULED_OUT, "no simulated trajectory grows");
    escape_clear(&search.escape);
    mesh_clear(&search.mesh);
    PetscFunctionReturn(0);
}

/* The first simplices, roughly: each face in each choice of directions on the lines, in each zone. */
static double first_simplices(const System *system)
{
    return ldexp(1, (int)(system->n + system->m - system->walls)) * (double)(1 + system->walls - system->rank);
}

/* Forms must be even on a line, and know nothing of contacts. Elsewhere they are the better bet. Linear pieces serve
 * only for the steepest functions. */
static double weigh(const System *system, int degree)
{
    const bool lopsided = system->kind != SYSTEM_CONIC || (system->m > 0 && system->rank < system->n);
    return (lopsided ? 0.6 : 2) * (degree == 1 ? 2 : 1);
}

static void offer_depths(const Offer *offer, Node node)
{
    const Range depths = offer->depth.given ? offer->depth : (Range){SHALLOWEST, DEEPEST};
    for (node.depth = depths.low; node.depth <= depths.high; node.depth += depths.given ? 1 : DEPTH_STEP)
        if (depths.given || ldexp(1, node.depth) >= 2 * first_simplices(offer->system))
            offer_node(offer, node, weigh(offer->system, node.degree));
}

static void offer_pieces(const Offer *offer)
{
    const System *system = offer->system;
    if (system->n > FAN_MAX_STATES || offer->solver == SOLVER_FIRST_ORDER || !zones_apply(system))
        return;
    const Range degrees = offer->degree.given ? offer->degree : (Range){1, HIGHEST_DEGREE};
    const bool mixed = system->kind == SYSTEM_CONIC && !system_is_homogeneous(system);
    for (Goal goal = mixed ? GOAL_UNSTABLE : GOAL_STABLE; goal <= GOAL_UNSTABLE; goal++)
        for (int degree = degrees.low; degree <= degrees.high && degree <= PIECES_MAX_DEGREE; degree++)
            offer_depths(offer, (Node){.method = METHOD_PIECES, .goal = goal, .degree = degree});
}

static double monomial_count(slong n, slong degree)
{
    double count = 1;
    for (slong j = 1; j < n; j++)
        count *= (double)(degree + j) / (double)j;
    return count;
}

/* The fan has n - 1 dimensions, so its LP has separators of  unknowns^((n - 2) / (n - 1)),  which factor densely. */
static Estimate estimate_pieces(const Node *node, const System *system, int group_size)
{
    const double n = (double)FLINT_MAX(system->n, 2), simplices = fmin(ldexp(1, node->depth), FAN_MAX_SIMPLICES);
    const double terms = monomial_count(system->n, node->degree);
    double rows = 0;
    for (const Mode *mode = system->modes; mode < system->modes + system->mode_count; mode++)
        rows += simplices * monomial_count(system->n, node->degree - 1 + FLINT_MAX(mode->low_degree, 1));
    const double separator = 2 * pow(simplices * terms / (2 * n), (n - 2) / (n - 1));
    (void)group_size;
    return (Estimate){0.02 + rows * (2e-5 + 2e-7 * terms * terms) + 1e-8 * pow(separator, 3),
                      2e7 + rows * (500 + 100 * terms) + 100 * separator * separator};
}

const MethodRow pieces_row = {.family = FAMILY_PIECEWISE,
                              .on_core = true,
                              .offer = offer_pieces,
                              .estimate = estimate_pieces,
                              .run = run_pieces,
                              .alone = true};
