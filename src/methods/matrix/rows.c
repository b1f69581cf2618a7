#include "methods/matrix/rows.h"

#include "methods/certify.h"
#include "methods/matrix/dense.h"
#include "methods/matrix/given.h"
#include "methods/matrix/lyapunov.h"
#include "methods/matrix/march.h"
#include "methods/matrix/rays.h"
#include "methods/matrix/sparse.h"
#include "methods/matrix/sum.h"
#include "model/large.h"
#include "parallel/phases.h"
#include "parallel/ranks.h"

typedef enum { DIRECT_NORM, DIRECT_SUM, DIRECT_DIAGONAL, DIRECT_EQUATION, DIRECT_RAYS } DirectKind;

static const char *const direct_variants[] = {"norm", "sum", "diagonal", "equation", "rays", NULL};
static const char *const sparse_variants[] = {"diagonal", "strong", "neighbours", "full", "wide", NULL};

/* The estimates are fitted to runs on one core. */
static const double SINGLE_FLOPS = 6e10, DOUBLE_FLOPS = 2e10, EXACT_PRODUCTS = 1e9, DESCENT_STEPS = 100;
static const double BASE_BYTES = 4e6;

/* Past this part of its entries a matrix is too full for small blocks: they overlap, and the Newton matrix is dense. */
static const double FULL_PART = 0.25, WEIGHT_WHEN_FULL = 100;

/* The lattice's factor on a node that the trend speaks against. */
static const double AGAINST_TREND = 1000;

typedef struct {
    double n, m, modes;
    double entries; /* of the fullest mode, and of the walls */
    bool by_signs;
} Counts;

static Counts count(const System *system, Goal goal)
{
    Counts counts = {(double)system->n, (double)system->m, goal == GOAL_STABLE ? (double)system->mode_count : 1,
                     .by_signs = system->orthant || system->m == 0};
    for (slong k = 0; k < system->mode_count; k++) {
        slong entries = system->linear ? sparse_matrix_count(system->linear->A + k) : 0;
        for (slong i = 0; !system->linear && i < system->n; i++)
            entries += fmpq_mpoly_length(system->modes[k].f + i, system->ctx);
        counts.entries = fmax(counts.entries, (double)entries);
    }
    counts.entries += system->linear ? (double)sparse_matrix_count(&system->linear->F) : counts.m;
    return counts;
}

bool matrix_methods_suit(const System *system)
{
    return system_is_linear(system) && system->n > MATRIX_FEW_STATES;
}

static bool is_wanted(const Offer *offer)
{
    return matrix_methods_suit(offer->system) ||
           (system_is_linear(offer->system) && (offer->named || offer->solver == SOLVER_FIRST_ORDER));
}

static Estimate estimate_direct(const Node *node, const System *system, int group_size)
{
    const Counts c = count(system, node->goal);
    (void)group_size;
    if (node->variant == DIRECT_RAYS)
        return (Estimate){1e-3 + fmin(2e-5 * c.entries, 8), BASE_BYTES + 200 * c.entries};
    if (node->variant == DIRECT_EQUATION)
        return (Estimate){1e-3 + c.n * c.n * (c.n * (35 / DOUBLE_FLOPS + 2 / EXACT_PRODUCTS) + 5e-7),
                          BASE_BYTES + 200 * c.n * c.n};
    return (Estimate){1e-4 + 1e-7 * (1 + node->variant) * c.modes * c.entries, BASE_BYTES + 120 * c.modes * c.entries};
}

static PetscErrorCode claim_directly(Job *job, const Node *node)
{
    switch (node->variant) {
    case DIRECT_NORM:
        return given_claim_norm(job);
    case DIRECT_SUM:
        return sum_claim_falling(job);
    case DIRECT_DIAGONAL:
        return given_claim_diagonal(job);
    default:
        return lyapunov_claim(job, node->goal);
    }
}

static PetscErrorCode solve_direct(Job *job, const Node *node)
{
    PetscFunctionBeginUser;
    job_conclude(job, NODE_INFEASIBLE, "%s", "");
    PetscCall(phase_begin(PHASE_FACTORISATION));
    if (job->rank == 0)
        PetscCall(claim_directly(job, node));
    PetscCall(phase_end(PHASE_FACTORISATION));
    PetscCall(job_submit(job));
    PetscCall(share_outcome(job->outcome, job->group));
    PetscFunctionReturn(0);
}

static void offer_dense(const Offer *offer)
{
    if (!is_wanted(offer) || offer->solver == SOLVER_IPM || offer->system->n > DENSE_MOST_STATES)
        return;
    for (Goal goal = GOAL_STABLE; goal <= GOAL_UNSTABLE; goal++)
        offer_node(offer, (Node){METHOD_DENSE, goal, .degree = 2}, 1);
}

static Estimate estimate_dense(const Node *node, const System *system, int group_size)
{
    const Counts c = count(system, node->goal);
    const double operations = dense_operations(c.n, c.m, c.modes, c.by_signs), order = c.n + c.m;
    return (Estimate){2e-3 + DESCENT_STEPS * (operations / SINGLE_FLOPS + 1e-8 * c.modes * order * order),
                      BASE_BYTES + dense_bytes(c.n, c.m, c.modes, c.by_signs, group_size)};
}

/* The entries in a row of the form of V'. */
static double form_degree(const Counts *c, PatternKind kind)
{
    static const double powers[PATTERN_COUNT] = {1, 1.4, 1.6, 1.7, 2.2};
    return fmin(c->n, pow(c->entries / c->n + 1, powers[kind]));
}

static void offer_sparse(const Offer *offer)
{
    if (!is_wanted(offer) || offer->solver == SOLVER_FIRST_ORDER)
        return;
    const Counts c = count(offer->system, GOAL_STABLE);
    const double weight = c.entries > FULL_PART * c.n * c.n ? WEIGHT_WHEN_FULL : 1;
    for (PatternKind kind = 0; kind < PATTERN_COUNT && (offer->named || c.entries <= SPARSE_MOST_DEGREE * c.n); kind++)
        for (Goal goal = GOAL_STABLE; goal <= GOAL_UNSTABLE; goal++)
            offer_node(offer, (Node){METHOD_SPARSE, goal, .degree = 2, .variant = (int)kind},
                       kind == PATTERN_DIAGONAL ? 1 : weight);
}

/* The node itself learns what its factor needs, from MUMPS's analysis. */
static Estimate estimate_sparse(const Node *node, const System *system, int group_size)
{
    const Counts c = count(system, node->goal);
    const double degree = form_degree(&c, (PatternKind)node->variant), equations = c.modes * c.n * degree;
    return (Estimate){1e-3 * (3 + node->variant) + equations * (4e-6 + 3e-7 * degree),
                      BASE_BYTES + c.modes * c.entries * (100 + 300.0 / group_size)};
}

/* The glance that sets the trend may well have missed a ray. So the thorough search comes right after the likeliest
 * node for stability, or before it if it costs next to nothing beside that. */
static double weigh_rays(const System *system)
{
    const double own = estimate_direct(&(Node){.variant = DIRECT_RAYS}, system, 1).seconds;
    const double other = fmin(estimate_dense(&(Node){0}, system, 1).seconds,
                              estimate_sparse(&(Node){.variant = PATTERN_STRONG}, system, 1).seconds);
    return (other > 20 * own ? 1 : 1.2 * other / own) / AGAINST_TREND;
}

static void offer_direct(const Offer *offer)
{
    const System *system = offer->system;
    if (!is_wanted(offer))
        return;
    offer_node(offer, (Node){METHOD_DIRECT, .degree = 2, .variant = DIRECT_NORM}, 1);
    if (system->orthant && !system->oblique)
        offer_node(offer, (Node){METHOD_DIRECT, .degree = 1, .variant = DIRECT_SUM}, 1);
    offer_node(offer, (Node){METHOD_DIRECT, .degree = 2, .variant = DIRECT_DIAGONAL}, 1);
    if (system->m == 0 && system->mode_count == 1 && system->n <= DENSE_MOST_STATES)
        for (Goal goal = GOAL_STABLE; goal <= GOAL_UNSTABLE; goal++)
            offer_node(offer, (Node){METHOD_DIRECT, goal, .degree = 2, .variant = DIRECT_EQUATION}, 0.1);
    if (matrix_rays_suit(system))
        offer_node(offer, (Node){METHOD_DIRECT, GOAL_UNSTABLE, .degree = 1, .variant = DIRECT_RAYS},
                   weigh_rays(system));
}

static PetscErrorCode solve(Job *job, const Node *node)
{
    if (node->method == METHOD_DIRECT)
        return solve_direct(job, node);
    return node->method == METHOD_DENSE ? dense_solve(job) : sparse_solve(job, (PatternKind)node->variant);
}

/* Solves the node, or with a stream writes it. */
static PetscErrorCode work_on(const Node *node, const Group *group, Outcome *outcome, FILE *stream, bool *written)
{
    Job job;

    PetscFunctionBeginUser;
    if (!job_init(&job, group, NULL, outcome))
        PetscFunctionReturn(0);
    if (node->goal == GOAL_UNSTABLE && node->method != METHOD_DIRECT)
        PetscCall(march_find_anchor(&job));
    PetscCall(stream ? sparse_export(&job, (PatternKind)node->variant, stream, written) : solve(&job, node));
    job_clear(&job);
    PetscFunctionReturn(0);
}

static PetscErrorCode search_rays(const Group *group, Outcome *outcome)
{
    Group own = *group;

    PetscFunctionBeginUser;
    own.comm = PETSC_COMM_SELF;
    if (ranks_is_first(group->comm))
        PetscCall(matrix_rays_search_again(&own, outcome));
    PetscCall(share_outcome(outcome, group));
    PetscFunctionReturn(0);
}

static PetscErrorCode run(const Node *node, const Group *group, Outcome *outcome)
{
    if (node->goal == GOAL_UNSTABLE && group->every_mode) {
        outcome->status = NODE_INFEASIBLE; /* these witnesses belong to one mode */
        return 0;
    }
    if (node->method == METHOD_DIRECT && node->variant == DIRECT_RAYS)
        return search_rays(group, outcome);
    return work_on(node, group, outcome, NULL, NULL);
}

PetscErrorCode matrix_export(const Node *node, const Group *group, FILE *stream, Outcome *outcome, bool *written)
{
    *written = false;
    return work_on(node, group, outcome, stream, written);
}

const MethodRow direct_row = {.family = FAMILY_FORMS,
                              .on_core = true,
                              .variants = direct_variants,
                              .offer = offer_direct,
                              .estimate = estimate_direct,
                              .run = run};

const MethodRow dense_row = {.family = FAMILY_FORMS,
                             .on_core = true,
                             .offer = offer_dense,
                             .estimate = estimate_dense,
                             .run = run,
                             .varies = true};

const MethodRow sparse_row = {.family = FAMILY_FORMS,
                              .on_core = true,
                              .variants = sparse_variants,
                              .offer = offer_sparse,
                              .estimate = estimate_sparse,
                              .run = run};
