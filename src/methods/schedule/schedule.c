#include "methods/schedule/schedule.h"

#include <math.h>

#include "flow/algebra.h"
#include "methods/certify.h"
#include "methods/schedule/plan.h"
#include "model/number.h"
#include "parallel/phases.h"

/* Each round climbs from the best of some random cycles of one length. */
enum { DEEPEST = 2, DRAWS_PER_SPELL = 15, MOST_SWEEPS = 25, MOST_DIGITS = 8, POINT_DIGITS = 13 };

/* In the pace of the mode. Shorter spells act as a blend, which has witnesses of its own. */
static const double SHORTEST = 0.02, LONGEST = 200;

/* A smaller rate may be rounding. */
static const double LEAST_SCORE = 1e-9;

/* The first functions come before it, and so do the witnesses that need no switching. */
static const double WEIGHT = 20;

static int rounds_at(int depth)
{
    return 4 << 2 * FLINT_MIN(depth, 10);
}

/* Neighbours differ in their modes, so two modes give an even count. */
static int spells_in_round(int round, int depth, slong mode_count)
{
    const int longest = FLINT_MIN(PLAN_MAX_SPELLS, 2 + 3 * depth + (mode_count > 2));
    return mode_count == 2 ? 2 + 2 * (round % ((longest + 1) / 2)) : 2 + round % (longest - 1);
}

static void draw(Plan *plan, slong mode_count, uint64_t *seed)
{
    const double scale = 0.5 * pow(30, random_uniform(seed));
    int mode = (int)(random_uniform(seed) * (double)mode_count);
    for (int k = 0; k < plan->count; k++) {
        mode = (mode + 1 + (int)(random_uniform(seed) * (double)(mode_count - 1))) % (int)mode_count;
        plan->modes[k] = mode;
        plan->times[k] = scale * (0.05 + random_uniform(seed));
    }
}

static bool try_longer(Plan *plan, int spell, double change, Planner *planner)
{
    Plan other = *plan;
    other.times[spell] = fmin(LONGEST, fmax(SHORTEST, plan->times[spell] + change));
    plan_assess(&other, planner);
    const bool better = other.score > plan->score;
    if (better)
        *plan = other;
    return better;
}

/* A pattern search, in which each spell has a step of its own. */
static void climb(Plan *plan, Planner *planner, const Group *group)
{
    double steps[PLAN_MAX_SPELLS];
    for (int k = 0; k < plan->count; k++)
        steps[k] = 0.2 * plan->times[k];
    for (int sweep = 0; sweep < MOST_SWEEPS && !group_must_stop(group); sweep++)
        for (int k = 0; k < plan->count; k++)
            steps[k] *= try_longer(plan, k, steps[k], planner) ? 1.5 : -0.5;
}

static Plan search_round(int count, Planner *planner, uint64_t *seed, const Group *group)
{
    Plan best = {.score = -INFINITY}, plan = {.count = count};
    for (int i = 0; i < DRAWS_PER_SPELL * count && !group_must_stop(group); i++) {
        draw(&plan, planner->system->mode_count, seed);
        plan_assess(&plan, planner);
        best = plan.score > best.score ? plan : best;
    }
    climb(&best, planner, group);
    return best;
}

/* value * 2^exponent, to so many decimal digits of `size` * 2^exponent. */
static void set_decimal(fmpq *decimal, double value, double size, slong exponent, int digits)
{
    const double order = log10(size) + (double)exponent * log10(2), last = floor(order) + 1 - digits;
    fmpq_set_si(decimal, 10, 1);
    fmpq_pow_si(decimal, decimal, (slong)last);
    fmpq_mul_si(decimal, decimal, lround(value / size * pow(10, order - last)));
}

/* The shortest decimals, in the system's own time, that keep most of the growth. The plan follows them. */
static json_t *round_cycle(Plan *plan, Planner *planner)
{
    const Plan found = *plan;
    json_t *cycle = json_array();
    fmpq_t time;
    fmpq_init(time);
    plan->score = 0;
    for (int digits = 2; digits <= MOST_DIGITS && plan->score < 0.8 * found.score; digits++) {
        json_array_clear(cycle);
        for (int k = 0; k < plan->count; k++) {
            const slong pace = planner->frame.paces[plan->modes[k]];
            set_decimal(time, found.times[k], found.times[k], -pace, digits);
            plan->times[k] = exact_round(time, pace);
            json_array_append_new(cycle,
                                  json_pack("{si so}", "mode", plan->modes[k] + 1, "time", number_to_json(time)));
        }
        plan_assess(plan, planner);
    }
    fmpq_clear(time);
    return cycle;
}

static json_t *make_certificate(Plan plan, Planner *planner)
{
    const slong *units = planner->frame.units;
    json_t *cycle = round_cycle(&plan, planner), *point = json_array(), *direction = json_array();
    double x[CYCLE_MAX_STATES];
    for (int i = 0; i < planner->n; i++)
        x[i] = scalbln(plan.point[i], units[i]);
    const double size = fmax(vector_largest(x, planner->n), 1e-200);
    fmpq_t entry;
    fmpq_init(entry);
    for (int i = 0; i < planner->n; i++) {
        set_decimal(entry, plan.point[i] / size, vector_largest(plan.point, planner->n) / size, units[i],
                    planner->wall_count > 0 ? POINT_DIGITS : 4);
        json_array_append_new(point, number_to_json(entry));
        json_array_append_new(direction, json_real(x[i] / size));
    }
    fmpq_clear(entry);
    return json_pack("{ss s{ss so so so sf} s{ss so}}", "verdict", "unstable", "witness", "kind", "schedule", "cycle",
                     cycle, "point", point, "direction", direction, "growth", plan.growth, "proof", "kind", "schedule",
                     "units", exponents_to_json(units, planner->n));
}

static PetscErrorCode run_schedule(const Node *node, const Group *group, Outcome *outcome)
{
    Planner planner;
    uint64_t seed = 1 + (uint64_t)node->depth;
    int refusals = 0;

    PetscFunctionBeginUser;
    planner_init(&planner, group->system);
    for (int round = 0; round < rounds_at(node->depth) && outcome->status != NODE_PROVED && refusals < 3; round++) {
        PetscCall(phase_begin(PHASE_RAYS));
        const Plan plan =
            search_round(spells_in_round(round, node->depth, group->system->mode_count), &planner, &seed, group);
        PetscCall(phase_end(PHASE_RAYS));
        if (plan.score > LEAST_SCORE) {
            outcome->certificate = make_certificate(plan, &planner);
            PetscCall(submit_to_checker(outcome, group->system));
            refusals++;
        }
    }
    planner_clear(&planner);
    if (outcome->status == NODE_PROVED || refusals > 0)
        PetscFunctionReturn(0);
    outcome->status = group_must_stop(group) ? NODE_STOPPED : NODE_INFEASIBLE;
    if (outcome->status == NODE_INFEASIBLE)
        snprintf(outcome->note, sizeof outcome->note, "no cycle of modes that was tried grows%s",
                 group->system->m > 0 ? " and keeps off the walls" : "");
    PetscFunctionReturn(0);
}

static void offer_schedule(const Offer *offer)
{
    const System *system = offer->system;
    if (system->kind != SYSTEM_CONIC || system->mode_count < 2 || system->n > CYCLE_MAX_STATES)
        return;
    const int first = offer->depth.given ? offer->depth.low : 0,
              last = offer->depth.given ? offer->depth.high : DEEPEST;
    for (int depth = first; depth <= last; depth++)
        offer_node(offer, (Node){.method = METHOD_SCHEDULE, .goal = GOAL_UNSTABLE, .depth = depth},
                   WEIGHT / (1 + depth));
}

static Estimate estimate_schedule(const Node *node, const System *system, int group_size)
{
    const double n = (double)system->n, spells = 2 + 1.5 * node->depth;
    const double assessment = 1e-6 * n * n + spells * (2e-6 + 1e-8 * n * n * n);
    (void)group_size;
    return (Estimate){rounds_at(node->depth) * spells * (DRAWS_PER_SPELL + MOST_SWEEPS) * assessment,
                      4e6 + 2e5 * n * n};
}

const MethodRow schedule_row = {.family = FAMILY_PIECEWISE,
                                .on_core = true,
                                .offer = offer_schedule,
                                .estimate = estimate_schedule,
                                .run = run_schedule,
                                .alone = true};
