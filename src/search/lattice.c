#include "search/lattice.h"

#include <math.h>

#include "methods/methods.h"
#include "search/names.h"

/* What a search tries unless it is told otherwise. */
static const struct {
    Range r;
    Range degree;
    double against_trend;   /* the factor on the cost of a goal that simulation speaks against */
    double linear_seconds;  /* added for a linear V, so that small systems get the quadratic one that people expect */
    double longest_seconds; /* a node estimated above both of these is not started */
    double longest_time_limits;
} defaults = {
    .r = {0, 2, false},
    .degree = {1, 12, false},
    .against_trend = 1000,
    .linear_seconds = 0.03,
    .longest_seconds = 600,
    .longest_time_limits = 10,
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
        (Entry){.node = *node, .estimate = estimate, .cost = estimate.seconds * weight};
}

static void accept_offer(const Offer *offer, const Node *node, double weight)
{
    if (admits(offer->r, node->r) && admits(offer->degree, node->degree) && admits(offer->depth, node->depth))
        add_entry(offer->data, node, offer->system, weight);
}

static void add_nodes(Lattice *lattice)
{
    const Settings *settings = &lattice->settings;
    Offer offer = {.system = lattice->system,
                   .r = settings->r,
                   .degree = settings->degree,
                   .depth = settings->depth,
                   .named = settings->one_method,
                   .uniform = settings->uniform,
                   .solver = settings->solver,
                   .enlarge = settings->box.count > 0,
                   .add = accept_offer,
                   .data = lattice};
    add_entry(lattice, &(Node){.method = METHOD_RAYS, .goal = GOAL_UNSTABLE}, lattice->system, 1);
    for (Method method = METHOD_LP; method < METHOD_COUNT; method++) {
        const MethodRow *row = method_row(method);
        if (!row || (row->on_core && lattice->system->kind != SYSTEM_CONIC))
            continue;
        if (offer.named ? method == settings->method : !lattice->pinned || row->family != FAMILY_PIECEWISE)
            row->offer(&offer);
    }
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
    return lattice->count <= MOST_NODES ||
           error_set(error, ERROR_INPUT, "the ranges of r, degree and depth give %d nodes, but the limit is %d",
                     lattice->count, MOST_NODES);
}

NodeTerms lattice_terms(const Lattice *lattice, const Entry *entry, double seconds_left)
{
    (void)entry, (void)seconds_left;
    return (NodeTerms){.solver = lattice->settings.solver, .box = lattice->settings.box};
}

void lattice_clear(Lattice *lattice)
{
    json_decref(lattice->certificate);
    flint_free(lattice->entries);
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

static double weigh(const Entry *entry, Trend trend)
{
    const Node *node = &entry->node;
    double cost = entry->cost;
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
    const double effort = lattice->settings.effort;
    const bool affordable = effort == 0 || lattice->spent + entry->estimate.seconds <= effort;
    return affordable && entry->estimate.seconds <= lattice->longest ? ENTRY_RUNNING : ENTRY_TOO_SLOW;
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
        if (entry->state == ENTRY_RUNNING) {
            lattice->spent += entry->estimate.seconds;
            return entry;
        }
    }
    return NULL;
}

static bool settles(const Entry *ended, const Node *other)
{
    const Node *node = &ended->node;
    const NodeStatus status = ended->outcome.status;
    const bool of_forms = method_row(other->method)->family == FAMILY_FORMS;
    if (node->method == METHOD_RAYS)
        return status == NODE_RULED_OUT && of_forms;
    if (node->goal != other->goal || node->r != other->r || node->degree != other->degree)
        return false;
    if (status == NODE_RULED_OUT && of_forms && method_row(node->method)->family == FAMILY_FORMS)
        return true;
    return other->method == node->method && other->variant == node->variant &&
           (status == NODE_RULED_OUT || (status == NODE_INFEASIBLE && other->depth < node->depth));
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
