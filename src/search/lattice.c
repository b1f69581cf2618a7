#include "search/lattice.h"

#include <math.h>

#include "methods/estimate.h"
#include "search/names.h"

/* What a search tries unless it is told otherwise. Lists of depths end with -1. */
static const struct {
    Range r;
    Range degree;
    int adaptive_depths[8];
    int uniform_depths[8];
    int multiplier_depths[8]; /* sos and lifted */
    double against_trend;     /* the factor on the cost of a goal that simulation speaks against */
    double per_multiplier;    /* factors for each depth of sos and lifted, and for each r: */
    double per_r;             /* at the same size, a higher degree succeeds more often */
    double linear_seconds;    /* added for a linear V, so that small systems get the quadratic one that people expect */
    double longest_seconds;   /* a node estimated above both of these is not started */
    double longest_time_limits;
} defaults = {
    .r = {0, 2, false},
    .degree = {1, 12, false},
    .adaptive_depths = {4, 16, -1},
    .uniform_depths = {0, 1, 2, 3, 4, -1},
    .multiplier_depths = {0, 1, 2, -1},
    .against_trend = 1000,
    .per_multiplier = 3,
    .per_r = 2,
    .linear_seconds = 0.03,
    .longest_seconds = 600,
    .longest_time_limits = 10,
};

enum { MOST_NODES = 20000 };

static void add_node(Lattice *lattice, const Node *node)
{
    if (lattice->entries)
        lattice->entries[lattice->count] = (Entry){
            .node = *node,
            .estimate = node_estimate(node, lattice->system, lattice->settings.group_size),
        };
    lattice->count++;
}

/* The depth at the index, or -1 past the last. */
static int depth_at(const Settings *settings, Method method, int index)
{
    if (settings->depth.given)
        return settings->depth.low + index <= settings->depth.high ? settings->depth.low + index : -1;
    if (method != METHOD_LP)
        return defaults.multiplier_depths[index];
    return settings->uniform ? defaults.uniform_depths[index] : defaults.adaptive_depths[index];
}

static void add_methods(Lattice *lattice, Node node)
{
    const Settings *settings = &lattice->settings;
    for (node.method = METHOD_LP; node.method <= METHOD_LIFTED; node.method++) {
        if (settings->one_method && node.method != settings->method)
            continue;
        node.uniform = settings->uniform && node.method == METHOD_LP;
        for (int i = 0; (node.depth = depth_at(settings, node.method, i)) >= 0; i++)
            if (node_applies(&node, lattice->system))
                add_node(lattice, &node);
    }
}

/* Only counts while there are no entries. */
static void add_nodes(Lattice *lattice)
{
    const Range r = lattice->settings.r;
    const Range degree = lattice->settings.degree;
    lattice->count = 0;
    add_node(lattice, &(Node){.method = METHOD_RAYS, .goal = GOAL_UNSTABLE});
    Node node = {0};
    for (node.goal = GOAL_STABLE; node.goal <= GOAL_UNSTABLE; node.goal++)
        for (node.r = r.low; node.r <= r.high; node.r++)
            for (node.degree = PetscMax(degree.low, 2 * node.r + 1); node.degree <= degree.high; node.degree++)
                add_methods(lattice, node);
}

static void fill_ranges(Settings *settings)
{
    if (!settings->r.given)
        settings->r = defaults.r;
    if (!settings->degree.given) {
        settings->degree = defaults.degree;
        settings->degree.high = PetscMax(defaults.degree.high, 2 * settings->r.high + 2);
    }
}

static double longest_estimate(const Settings *settings)
{
    if (settings_pin_one_node(settings))
        return INFINITY;
    const double time_limit = isfinite(settings->time_limit) ? settings->time_limit : 0;
    return fmax(defaults.longest_seconds, defaults.longest_time_limits * time_limit);
}

bool lattice_init(Lattice *lattice, const System *system, const Settings *settings, Error *error)
{
    *lattice = (Lattice){
        .system = system,
        .settings = *settings,
        .pinned = settings->r.given || settings->degree.given || settings->depth.given,
        .longest = longest_estimate(settings),
    };
    fill_ranges(&lattice->settings);
    add_nodes(lattice);
    if (lattice->count > MOST_NODES)
        return error_set(error, ERROR_INPUT, "the ranges of r, degree and depth give %d nodes, but the limit is %d",
                         lattice->count, MOST_NODES);
    lattice->entries = calloc((size_t)lattice->count, sizeof(Entry));
    add_nodes(lattice);
    return true;
}

void lattice_clear(Lattice *lattice)
{
    json_decref(lattice->certificate);
    free(lattice->entries);
}

/* A total order, so that every run has the same one. */
static int compare_entries(const void *left, const void *right)
{
    const Entry *a = left;
    const Entry *b = right;
    if (a->cost != b->cost)
        return a->cost < b->cost ? -1 : 1;
    const int differences[] = {(int)a->node.goal - (int)b->node.goal, a->node.degree - b->node.degree,
                               a->node.r - b->node.r, a->node.depth - b->node.depth};
    for (size_t i = 0; i < sizeof differences / sizeof *differences; i++)
        if (differences[i])
            return differences[i];
    return (int)a->node.method - (int)b->node.method;
}

static double weigh(const Entry *entry, Trend trend)
{
    const Node *node = &entry->node;
    double cost = entry->estimate.seconds * pow(defaults.per_r, node->r);
    if (node->method != METHOD_LP)
        cost *= pow(defaults.per_multiplier, node->depth);
    if (trend == (node->goal == GOAL_STABLE ? TREND_GROWS : TREND_DECAYS))
        cost *= defaults.against_trend;
    return cost + (node->goal == GOAL_STABLE && node->degree == 1 ? defaults.linear_seconds : 0);
}

static void order_by_trend(Lattice *lattice, Trend trend)
{
    /* Whoever maps the lattice of a system that seems to decay, or names its nodes, means Lyapunov functions. */
    const bool stable_only = trend == TREND_DECAYS && (lattice->settings.all || lattice->pinned);
    int kept = 1;
    for (int i = 1; i < lattice->count; i++) {
        Entry entry = lattice->entries[i];
        entry.cost = weigh(&entry, trend);
        if (!stable_only || entry.node.goal == GOAL_STABLE)
            lattice->entries[kept++] = entry;
    }
    lattice->count = kept;
    qsort(lattice->entries + 1, (size_t)kept - 1, sizeof(Entry), compare_entries);
}

bool lattice_wants(const Lattice *lattice, const Entry *entry)
{
    if (entry->state == ENTRY_PRUNED)
        return false;
    if (lattice->settings.all || lattice->verdict == VERDICT_UNKNOWN)
        return true;
    if (lattice->verdict == VERDICT_NOT_ATTRACTIVE)
        return lattice->system->mode_count > 1 && lattice->entries[0].outcome.trend == TREND_GROWS &&
               entry->node.goal == GOAL_UNSTABLE;
    /* With mixed degrees the scope depends on the node, so the first in the order decides, not the quickest. */
    return lattice->verdict == VERDICT_STABLE && entry->node.goal == GOAL_STABLE && entry < lattice->proof &&
           !system_is_homogeneous(lattice->system);
}

static bool is_open(const Entry *entry)
{
    return entry->state == ENTRY_WAITING || entry->state == ENTRY_RUNNING;
}

bool lattice_is_complete(const Lattice *lattice)
{
    for (const Entry *entry = lattice->entries; entry < lattice->entries + lattice->count; entry++) {
        const bool stopped = entry->state == ENTRY_ENDED && entry->outcome.status == NODE_STOPPED;
        if ((is_open(entry) || stopped) && lattice_wants(lattice, entry))
            return false;
    }
    return true;
}

static EntryState admit(const Lattice *lattice, const Entry *entry)
{
    if (entry->node.method == METHOD_RAYS)
        return ENTRY_RUNNING;
    if (entry->estimate.bytes > lattice->settings.memory_limit)
        return ENTRY_TOO_LARGE;
    return entry->estimate.seconds > lattice->longest ? ENTRY_TOO_SLOW : ENTRY_RUNNING;
}

Entry *lattice_take(Lattice *lattice)
{
    if (lattice->entries[0].state == ENTRY_RUNNING)
        return NULL;
    /* A node that is not wanted now never will be. */
    while (lattice->first_waiting < lattice->count) {
        Entry *entry = &lattice->entries[lattice->first_waiting++];
        if (entry->state != ENTRY_WAITING || !lattice_wants(lattice, entry))
            continue;
        entry->state = admit(lattice, entry);
        if (entry->state == ENTRY_RUNNING)
            return entry;
    }
    return NULL;
}

static bool settles(const Entry *ended, const Node *other)
{
    const Node *node = &ended->node;
    if (node->method == METHOD_RAYS)
        return ended->outcome.status == NODE_RULED_OUT;
    if (node->goal != other->goal || node->r != other->r || node->degree != other->degree)
        return false;
    return ended->outcome.status == NODE_RULED_OUT ||
           (ended->outcome.status == NODE_INFEASIBLE && other->method == node->method && other->depth < node->depth);
}

static void prune(Lattice *lattice, const Entry *ended)
{
    for (Entry *entry = lattice->entries; entry < lattice->entries + lattice->count; entry++)
        if (entry->state != ENTRY_ENDED && settles(ended, &entry->node))
            entry->state = ENTRY_PRUNED;
}

static bool is_global(const json_t *certificate)
{
    const char *scope = json_string_value(json_object_get(certificate, "scope"));
    return scope && !strcmp(scope, "global");
}

static bool is_better(const Lattice *lattice, const Entry *entry, const json_t *certificate, Verdict verdict)
{
    if (verdict != lattice->verdict)
        return lattice->verdict == VERDICT_UNKNOWN || verdict == VERDICT_UNSTABLE;
    if (lattice->settings.all && is_global(certificate) != is_global(lattice->certificate))
        return is_global(certificate);
    return entry < lattice->proof;
}

static bool weigh_proof(Lattice *lattice, const Entry *entry, json_t *certificate, Error *error)
{
    Verdict verdict;
    const char *name = json_string_value(json_object_get(certificate, "verdict"));
    if (!name || !verdict_parse(&verdict, name))
        return error_set(error, ERROR_RUNTIME, "a proof by %s arrived without its certificate",
                         names_of_methods[entry->node.method]);
    if (lattice->verdict != VERDICT_UNKNOWN && (verdict == VERDICT_STABLE) != (lattice->verdict == VERDICT_STABLE))
        return error_set(
            error, ERROR_RUNTIME,
            "the checker accepted proofs of both '%s' and '%s'; this is a bug in conelyap, so trust neither",
            verdict_name(lattice->verdict), name);
    if (is_better(lattice, entry, certificate, verdict)) {
        json_decref(lattice->certificate);
        lattice->certificate = json_incref(certificate);
        lattice->verdict = verdict;
        lattice->proof = entry;
    }
    return true;
}

bool lattice_settle(Lattice *lattice, Entry *entry, const Outcome *outcome, Error *error)
{
    json_t *certificate = outcome->certificate;
    if (entry->state != ENTRY_PRUNED || outcome->status != NODE_STOPPED)
        entry->state = ENTRY_ENDED;
    entry->outcome = *outcome;
    entry->outcome.certificate = NULL;
    if (entry->node.method == METHOD_RAYS)
        order_by_trend(lattice, outcome->trend);
    prune(lattice, entry);
    const bool ok = outcome->status != NODE_PROVED || weigh_proof(lattice, entry, certificate, error);
    json_decref(certificate);
    return ok;
}
