#include "methods/pieces/pieces.h"

#include <math.h>

#include "flow/algebra.h"
#include "methods/certify.h"
#include "methods/pieces/escape.h"
#include "methods/pieces/evidence.h"
#include "methods/pieces/program.h"
#include "model/number.h"
#include "model/polynomial.h"
#include "parallel/phases.h"

/* The factor on the number of simplices from one LP to the next. */
static const double GROWTH = 1.6;

/* What is offered unless ranges are given. */
enum { HIGHEST_DEGREE = 2, SHALLOWEST = 6, DEEPEST = 15, DEPTH_STEP = 3 };

enum { MAX_ROUNDS = 100 };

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

/* Takes the proof. A level of 0 means global. */
static json_t *make_certificate(const Search *search, json_t *proof, const fmpq *level)
{
    json_t *function = mesh_to_json(&search->mesh);
    if (search->node->goal == GOAL_UNSTABLE) {
        escape_to_json(function, &search->escape, &search->mesh);
        return json_pack("{ss so so}", "verdict", "unstable", "witness", function, "proof", proof);
    }
    if (!fmpq_is_zero(level))
        json_object_set_new(function, "level", number_to_json(level));
    return json_pack("{ss ss so so}", "verdict", "stable", "scope", fmpq_is_zero(level) ? "global" : "local",
                     "lyapunov", function, "proof", proof);
}

static PetscErrorCode prove(Search *search, const double *unknowns)
{
    Pieces *pieces = &search->mesh.pieces;
    Outcome *outcome = search->outcome;
    fmpq_t level;

    PetscFunctionBeginUser;
    for (slong t = 0; t < pieces->count; t++)
        number_set_double(pieces->coefficients + t, unknowns[t]);
    PetscCall(phase_begin(PHASE_TREES));
    fmpq_init(level);
    json_t *proof = pieces_prove(level, pieces, search->escape.modes, search->group);
    outcome->certificate = proof ? make_certificate(search, proof, level) : NULL;
    fmpq_clear(level);
    PetscCall(phase_end(PHASE_TREES));
    if (proof)
        PetscCall(submit_to_checker(outcome, search->group->system));
    else
        conclude(outcome, NODE_FAILED, "a tree does not close for the rounded function");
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
    search.mesh.pieces.groups = group->mode_groups;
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
    for (Goal goal = GOAL_STABLE; goal <= GOAL_UNSTABLE; goal++)
        for (int degree = degrees.low; degree <= degrees.high && degree <= PIECES_MAX_DEGREE; degree++)
            offer_depths(offer, (Node){.method = METHOD_PIECES, .goal = goal, .degree = degree});
}

/* The fan has n - 1 dimensions, so its LP has separators of  unknowns^((n - 2) / (n - 1)),  which factor densely. */
static Estimate estimate_pieces(const Node *node, const System *system, int group_size)
{
    const double n = (double)FLINT_MAX(system->n, 2), simplices = fmin(ldexp(1, node->depth), FAN_MAX_SIMPLICES);
    const double terms = binomial(system->n - 1 + node->degree, node->degree);
    double rows = 0;
    for (const Mode *mode = system->modes; mode < system->modes + system->mode_count; mode++)
        rows += simplices * binomial(system->n - 2 + node->degree + mode->low_degree, system->n - 1);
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
