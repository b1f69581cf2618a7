#include "methods/regions/regions.h"

#include "methods/regions/growth.h"
#include "methods/regions/size.h"
#include "methods/regions/start.h"
#include "methods/shaped/given.h"
#include "methods/shaped/shaped.h"
#include "methods/task.h"
#include "parallel/clock.h"

enum { QUICK, ENLARGED };
static const char *const variants[] = {"quick", "enlarged", NULL};

static const struct {
    int highest_degree;
    int on_the_way;        /* convex problems at each lower degree */
    int at_the_end;        /* and at the node's own */
    double deeper_seconds; /* the estimate up to which a deeper identity is tried */
    double most_steps;
} efforts[] = {[QUICK] = {6, 4, 10, 0.03, 1.5e5}, [ENLARGED] = {12, 10, 40, 1, INFINITY}};

enum { MOST_TERMS = 1500, MOST_DEPTH = 3, LEVELS = 8 };
enum { FIRST_LEVEL = 98 };              /* in hundredths of that at which V ceases to fall on the samples */
static const double GROWING_PART = 0.5; /* of a node's time; the rest is for the proof */
static const double ROUNDING_STEP = 1e-4;

static double count_terms(const System *system, int degree)
{
    return (double)monomials_count(system->n + 1, NULL, degree);
}

static void offer_regions(const Offer *offer)
{
    const System *system = offer->system;
    const int variant = offer->enlarge ? ENLARGED : QUICK;
    const int highest = offer->degree.given ? offer->degree.high : efforts[variant].highest_degree;
    if (!stage_applies(system) || system->n > REGION_MOST_STATES || offer->solver == SOLVER_FIRST_ORDER ||
        (system->kind != SYSTEM_GENERAL && system_is_homogeneous(system)))
        return;
    for (int degree = 2; degree <= highest && count_terms(system, degree) <= MOST_TERMS; degree += 2)
        offer_node(offer, (Node){.method = METHOD_REGION, .degree = degree, .variant = variant}, 1);
}

static Estimate estimate_proof(const System *system, int degree, int depth)
{
    Estimate sum = {0};
    for (const Mode *mode = system->modes; mode < system->modes + system->mode_count; mode++) {
        const Estimate one =
            shaped_estimate_identity(system, degree + FLINT_MAX(mode->high_degree - 1, 2) + 2L * depth, false, false);
        sum = (Estimate){sum.seconds + one.seconds, fmax(sum.bytes, one.bytes)};
    }
    return sum;
}

/* Fitted to runs on one core. The unknowns of a problem are the entries of V's Gram matrix. */
static double estimate_problem(const System *system, int degree)
{
    const double terms = count_terms(system, degree), order = count_terms(system, degree / 2);
    return 2e-3 * (double)(system->n * system->mode_count) + 1.2e-5 * terms * terms + 1e-10 * pow(order, 6);
}

static Estimate estimate_region(const Node *node, const System *system, int group_size)
{
    const Estimate proof = estimate_proof(system, node->degree, 0);
    double seconds = 0.02 + 4 * proof.seconds;
    (void)group_size;
    for (int degree = 2; degree <= node->degree; degree += 2)
        seconds += estimate_problem(system, degree) * (degree < node->degree ? efforts[node->variant].on_the_way
                                                                             : efforts[node->variant].at_the_end * 0.6);
    return (Estimate){seconds, 2e7 + proof.bytes + 1200 * PetscSqr(count_terms(system, node->degree))};
}

static PetscErrorCode grow(Trial *trial, const Node *node)
{
    const double seconds = trial->group->terms.seconds;
    const double deadline = seconds > 0 ? clock_seconds() + GROWING_PART * seconds : INFINITY;

    PetscFunctionBeginUser;
    for (int degree = 2; degree <= node->degree && !group_must_stop(trial->group); degree += 2) {
        const int problems =
            degree < node->degree ? efforts[node->variant].on_the_way : efforts[node->variant].at_the_end;
        PetscCall(region_grow(trial, degree, problems, deadline));
    }
    PetscCall(region_settle(trial));
    PetscFunctionReturn(0);
}

static bool affords(const Trial *trial, const Node *node, int depth)
{
    const Estimate estimate = estimate_proof(trial->group->system, node->degree, depth);
    return depth <= MOST_DEPTH && estimate.seconds <= efforts[node->variant].deeper_seconds &&
           estimate.bytes <= trial->group->memory_limit;
}

/* Tries the whole level at each depth that it can afford, and at the last of them lower levels too. */
static PetscErrorCode prove_function(Trial *trial, const Node *node, const Shape *function)
{
    Outcome *outcome = trial->outcome;
    bool last = false;
    fmpq_t level;

    PetscFunctionBeginUser;
    fmpq_init(level);
    group_tell(trial->group, "proving the region");
    fmpq_set_si(level, FIRST_LEVEL, 100);
    for (int depth = 0; !last && !outcome->certificate && !group_must_stop(trial->group); depth++) {
        last = !affords(trial, node, depth + 1);
        const LevelSearch search = {.first_step = 1.04, .tolerance = 1.09, .tries = last ? LEVELS : 1};
        PetscCall(given_search_level(outcome, trial->group, function, level, depth, search));
    }
    fmpq_clear(level);
    PetscFunctionReturn(0);
}

static bool is_worth_proving(const Shape *function, const Group *group)
{
    if (!group->terms.has_rival)
        return true;
    json_t *claim = json_pack("{ss so}", "scope", "local", "lyapunov", shape_to_json(function));
    json_object_set_new(json_object_get(claim, "lyapunov"), "level", json_sprintf("%d/100", FIRST_LEVEL));
    const double log_volume = region_log_volume(claim, group->system, &group->terms.box);
    json_decref(claim);
    return log_volume > group->terms.rival_log_volume;
}

static PetscErrorCode prove(Trial *trial, const Node *node)
{
    const System *system = trial->group->system;
    Shape function;
    fmpq_mpoly_t polynomial;

    PetscFunctionBeginUser;
    shape_init(&function, system);
    fmpq_mpoly_init(polynomial, system->ctx);
    region_terms_round(polynomial, trial->coefficients[CURRENT], &trial->terms, ROUNDING_STEP);
    shape_set_states(&function, polynomial);
    fmpq_mpoly_clear(polynomial, system->ctx);
    if (is_worth_proving(&function, trial->group))
        PetscCall(prove_function(trial, node, &function));
    else
        outcome_conclude(trial->outcome, NODE_INFEASIBLE, "it would be no larger than one that is proved");
    shape_clear(&function);
    /* Another degree has another V. */
    if (trial->outcome->status == NODE_RULED_OUT)
        trial->outcome->status = NODE_INFEASIBLE;
    PetscFunctionReturn(0);
}

static PetscErrorCode run_region(const Node *node, const Group *group, Outcome *outcome)
{
    Trial trial;
    Error error;
    bool started;

    PetscFunctionBeginUser;
    if (!trial_init(&trial, group, outcome, &error)) {
        outcome_conclude(outcome, NODE_FAILED, "%.190s", error.message);
        PetscFunctionReturn(0);
    }
    trial.most_steps = efforts[node->variant].most_steps;
    PetscCall(region_start(&trial, &started));
    if (started) {
        PetscCall(grow(&trial, node));
        PetscCall(prove(&trial, node));
    } else {
        outcome_conclude(outcome, NODE_RULED_OUT, "no quadratic function falls near the equilibrium");
    }
    if (outcome->status != NODE_PROVED && group_must_stop(group))
        outcome_conclude(outcome, NODE_STOPPED, "%s", "");
    trial_clear(&trial);
    PetscFunctionReturn(0);
}

const MethodRow region_row = {.family = FAMILY_REGIONS,
                              .variants = variants,
                              .offer = offer_regions,
                              .estimate = estimate_region,
                              .run = run_region,
                              .alone = true};
