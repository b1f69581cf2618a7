#include "search/order.h"

#include <math.h>
#include <stdlib.h>

#include "conditions/core.h"
#include "input/equilibrium_segment.h"
#include "methods/methods.h"

/* What a search tries unless it is told otherwise. */
static const struct {
    Range r;
    Range degree;
    double against_trend;  /* the factor on the cost of a goal that simulation speaks against */
    double linear_seconds; /* added for a linear V, so that small systems get the quadratic one that people expect */
    double extra_seconds;  /* the estimates that may go into `global` after a local proof */
    double extra_cheapest; /* or so many times the cheapest node for `global`, if that is more */
    double extra_enlarge;  /* the factor on both with --enlarge */
    double region_seconds; /* the estimates that may then go into its region, without --enlarge */
} defaults = {
    .r = {0, 2, false},
    .degree = {1, 12, false},
    .against_trend = 1000,
    .linear_seconds = 0.03,
    .extra_seconds = 2,
    .extra_cheapest = 10,
    .extra_enlarge = 3,
    .region_seconds = 1,
};

enum { MOST_NODES = 20000 };

static bool admits(Range range, int value)
{
    return !range.given || (range.low <= value && value <= range.high);
}

/* Past the limit it only counts. */
static void add_entry(Lattice *lattice, const Node *node, const System *system, double weight)
{
    if (lattice->count++ >= MOST_NODES)
        return;
    if (lattice->count > lattice->capacity) {
        lattice->capacity = 2 * lattice->count + 62;
        lattice->entries = flint_realloc(lattice->entries, (size_t)lattice->capacity * sizeof(Entry));
    }
    const Estimate estimate = method_row(node->method)->estimate(node, system, lattice->settings.group_size);
    lattice->entries[lattice->count - 1] =
        (Entry){.node = *node, .estimate = estimate, .cost = estimate.seconds * weight, .log_volume = NAN};
}

/* Who takes a method's offer. */
typedef struct {
    Lattice *lattice;
    const Core *core; /* that the method works on; or NULL */
} Taker;

static bool carries_over(const Core *core, const Node *node)
{
    return node->goal == GOAL_STABLE ? core->proves_stable : node->method != METHOD_SCHEDULE || !core->retimed;
}

static void accept_offer(const Offer *offer, const Node *node, double weight)
{
    const Taker *taker = offer->data;
    if (admits(offer->r, node->r) && admits(offer->degree, node->degree) && admits(offer->depth, node->depth) &&
        (!taker->core || carries_over(taker->core, node)))
        add_entry(taker->lattice, node, offer->system, weight);
}

static bool is_asked(const Lattice *lattice, Method method)
{
    const Settings *settings = &lattice->settings;
    const MethodRow *row = method_row(method);
    if (!row || !row->offer)
        return false;
    if (row->family == FAMILY_REGIONS && (settings->box.count || settings->first_proof))
        return !settings->first_proof;
    if (settings->one_method)
        return method == settings->method;
    return !lattice->pinned || row->family != FAMILY_PIECEWISE;
}

static bool holds_global_polynomials(const Lattice *lattice)
{
    for (int i = 0; i < lattice->count && i < MOST_NODES; i++)
        if (node_seeks_global_only(&lattice->entries[i].node))
            return true;
    return false;
}

/* Without a core the only rays that are sought consist of equilibria, and most systems plainly have none. */
static bool has_rays_node(const System *system)
{
    json_t *segment = segment_find(system);
    const bool found = segment;
    json_decref(segment);
    return found || system->kind == SYSTEM_CONIC || system->kind == SYSTEM_LARGE;
}

static void add_nodes(Lattice *lattice, const Core *core)
{
    const Settings *settings = &lattice->settings;
    const System *cone = core ? core->cone : lattice->system;
    Taker taker = {lattice};
    Offer offer = {.r = settings->r,
                   .degree = settings->degree,
                   .depth = settings->depth,
                   .uniform = settings->uniform,
                   .solver = settings->solver,
                   .enlarge = settings->box.count > 0,
                   .add = accept_offer,
                   .data = &taker};
    if (has_rays_node(cone))
        add_entry(lattice, &(Node){.method = METHOD_RAYS, .goal = GOAL_UNSTABLE}, cone, 1);
    for (Method method = METHOD_LP; method < METHOD_COUNT; method++) {
        if (!is_asked(lattice, method))
            continue;
        taker.core = method_row(method)->on_core ? core : NULL;
        offer.system = taker.core ? cone : lattice->system;
        offer.named = settings->one_method && method == settings->method;
        method_row(method)->offer(&offer);
    }
    if (!settings->one_method && holds_global_polynomials(lattice))
        add_entry(lattice, &(Node){.method = METHOD_SURVEY}, lattice->system, 1);
}

bool order_collect(Lattice *lattice, Error *error)
{
    Settings *settings = &lattice->settings;
    if (!settings->r.given)
        settings->r = defaults.r;
    if (!settings->degree.given) {
        settings->degree = defaults.degree;
        settings->degree.high = PetscMax(defaults.degree.high, 2 * settings->r.high + 2);
    }
    Core *core = core_create(lattice->system);
    add_nodes(lattice, core);
    core_destroy(core);
    const int count = lattice->count;
    lattice->count = PetscMin(count, MOST_NODES);
    return count <= MOST_NODES ||
           error_set(error, ERROR_INPUT, "the ranges of r, degree and depth give %d nodes, but the limit is %d", count,
                     MOST_NODES);
}

/* A total order, so that every run has the same one. */
static int compare_entries(const void *left, const void *right)
{
    const Entry *a = left;
    const Entry *b = right;
    if (a->cost != b->cost)
        return a->cost < b->cost ? -1 : 1;
    const int differences[] = {(int)a->node.goal - (int)b->node.goal, a->node.degree - b->node.degree,
                               a->node.r - b->node.r, a->node.depth - b->node.depth, a->node.variant - b->node.variant};
    for (size_t i = 0; i < sizeof differences / sizeof *differences; i++)
        if (differences[i])
            return differences[i];
    return (int)a->node.method - (int)b->node.method;
}

/* The trend is that of single modes and their blends, so it says little of a witness that switches in time. */
static double weigh(const Entry *entry, Trend trend, const System *system)
{
    const Node *node = &entry->node;
    const bool switches =
        node_family(node) == FAMILY_PIECEWISE && node->goal == GOAL_UNSTABLE && system->mode_count > 1;
    const bool against = !switches && trend == (node->goal == GOAL_STABLE ? TREND_GROWS : TREND_DECAYS);
    const bool linear = node->goal == GOAL_STABLE && node->degree == 1;
    return entry->cost * (against ? defaults.against_trend : 1) + (linear ? defaults.linear_seconds : 0);
}

static bool seeks_region(const Node *node)
{
    return node_family(node) == FAMILY_REGIONS;
}

/* Marks the first nodes of a kind whose estimates sum to at most the effort, which is at least so many times the
 * first. Returns the cost of the last. */
static double mark_extra(Entry *entries, int count, bool (*is_meant)(const Node *), double effort, double times_first)
{
    double spent = 0, cost = 0;
    for (Entry *entry = entries; entry < entries + count; entry++) {
        if (!is_meant(&entry->node))
            continue;
        if (spent == 0)
            effort = fmax(effort, times_first * entry->estimate.seconds);
        entry->extra = spent + entry->estimate.seconds <= effort;
        spent += entry->extra ? entry->estimate.seconds : 0;
        cost = entry->extra ? entry->cost : cost;
    }
    return cost;
}

/* The survey goes before the nodes that it may spare, and regions after the extra nodes for `global`. */
static void place_helpers(Entry *entries, int count, double last_global)
{
    double first_global = INFINITY;
    for (const Entry *entry = entries; entry < entries + count; entry++)
        if (node_seeks_global_only(&entry->node))
            first_global = fmin(first_global, entry->cost);
    for (Entry *entry = entries; entry < entries + count; entry++) {
        if (entry->node.method == METHOD_SURVEY)
            entry->cost = nextafter(first_global, -1);
        if (node_family(&entry->node) == FAMILY_REGIONS)
            entry->cost += last_global;
    }
}

void order_sort(Lattice *lattice)
{
    /* Whoever maps the lattice of a system that seems to decay, or names its nodes, means Lyapunov functions. */
    const bool stable_only = lattice->trend == TREND_DECAYS && (lattice->settings.all || lattice->pinned);
    const bool enlarge = lattice->settings.box.count > 0;
    const double factor = enlarge ? defaults.extra_enlarge : 1;
    lattice->ordered = true;
    if (lattice->count == 0)
        return;
    const int first = lattice->entries[0].node.method == METHOD_RAYS;
    Entry *entries = lattice->entries + first;
    int count = 0;
    for (int i = first; i < lattice->count; i++) {
        Entry entry = lattice->entries[i];
        entry.cost = weigh(&entry, lattice->trend, lattice->system);
        if (!stable_only || entry.node.goal == GOAL_STABLE)
            entries[count++] = entry;
    }
    lattice->count = first + count;
    qsort(entries, (size_t)count, sizeof(Entry), compare_entries);
    mark_extra(entries, count, seeks_region, enlarge ? INFINITY : defaults.region_seconds, 0);
    place_helpers(entries, count,
                  mark_extra(entries, count, node_seeks_global_only, factor * defaults.extra_seconds,
                             factor * defaults.extra_cheapest));
    qsort(entries, (size_t)count, sizeof(Entry), compare_entries);
}
