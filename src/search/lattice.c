#include "search/lattice.h"

#include <math.h>

#include "methods/methods.h"
#include "search/names.h"
#include "search/order.h"
#include "search/policy.h"

/* A node estimated above both of these is not started. */
static const double LONGEST_SECONDS = 600;
static const double LONGEST_TIME_LIMITS = 10;

/* How long a first turn may take: so many estimates, but at least so many seconds when there is no time limit. */
static const double TURN_ESTIMATES = 10, VARYING_ESTIMATES = 100;
static const double TURN_SECONDS = 60;
static const double RAYS_SECONDS = 10;
static const double BONUS_SECONDS = 5;

/* A node falls back in the order by the time that its method has spent in vain, or by a multiple if that is fitful. So
 * many seconds do not count, or that part of the node's estimate. */
static const double FITFUL_FACTOR = 4, GRACE_SECONDS = 0.3, GRACE_PART = 0.25;

enum { MOST_TURNS = 2 };

static double longest_estimate(const Settings *settings)
{
    if (settings_pin_one_node(settings))
        return INFINITY;
    const double time_limit = isfinite(settings->time_limit) ? settings->time_limit : 0;
    return fmax(LONGEST_SECONDS, LONGEST_TIME_LIMITS * time_limit);
}

bool lattice_init(Lattice *lattice, const System *system, const Settings *settings, Error *error)
{
    *lattice = (Lattice){
        .system = system,
        .settings = *settings,
        .pinned = settings->r.given || settings->degree.given || settings->depth.given,
        .mixed = system->kind == SYSTEM_GENERAL || !system_is_homogeneous(system),
        .longest = longest_estimate(settings),
    };
    if (!settings_fit_system(settings, system, error) || !order_collect(lattice, error))
        return false;
    if (lattice->count == 0 || lattice->entries[0].node.method != METHOD_RAYS)
        order_sort(lattice);
    policy_review(lattice);
    return true;
}

void lattice_clear(Lattice *lattice)
{
    for (int i = 0; i < lattice->count; i++)
        json_decref(lattice->entries[i].certificate);
    flint_free(lattice->entries);
}

bool lattice_wants(const Lattice *lattice, const Entry *entry)
{
    (void)lattice;
    return entry->wanted;
}

static bool was_stopped(const Entry *entry)
{
    return entry->state == ENTRY_ENDED && entry->outcome.status == NODE_STOPPED;
}

bool lattice_is_complete(const Lattice *lattice)
{
    for (const Entry *entry = lattice->entries; entry < lattice->entries + lattice->count; entry++)
        if (entry->wanted && (entry->state == ENTRY_WAITING || entry->state == ENTRY_RUNNING || was_stopped(entry)))
            return false;
    return true;
}

static EntryState admit(const Lattice *lattice, const Entry *entry)
{
    if (node_family(&entry->node) == FAMILY_RAYS)
        return ENTRY_RUNNING;
    if (entry->estimate.bytes > lattice->settings.memory_limit)
        return ENTRY_TOO_LARGE;
    const double effort = lattice->settings.effort;
    const bool affordable = effort == 0 || lattice->spent + entry->estimate.seconds <= effort;
    return affordable && entry->estimate.seconds <= lattice->longest ? ENTRY_RUNNING : ENTRY_TOO_SLOW;
}

static bool awaits_second_turn(const Entry *entry)
{
    return entry->wanted && was_stopped(entry) && entry->turns < MOST_TURNS;
}

static bool differ_in_depth_only(const Node *a, const Node *b)
{
    return a->method == b->method && a->goal == b->goal && a->r == b->r && a->degree == b->degree &&
           a->variant == b->variant;
}

/* A deeper node would take longer still. */
static bool follows_stopped_node(const Lattice *lattice, const Entry *entry)
{
    for (const Entry *other = lattice->entries; other < entry; other++)
        if (awaits_second_turn(other) && differ_in_depth_only(&other->node, &entry->node))
            return true;
    return false;
}

static bool takes_turns(const Entry *entry)
{
    return node_family(&entry->node) == FAMILY_FORMS || node_family(&entry->node) == FAMILY_PIECEWISE;
}

/* The methods for cones take turns by what they have cost so far, so that a hopeless one cannot use up the time. */
static Entry *fairest_entry(const Lattice *lattice, Entry *first)
{
    Entry *const end = lattice->entries + lattice->count, *fairest = first;
    double spent[METHOD_COUNT] = {0}, least = INFINITY;
    for (const Entry *entry = lattice->entries; entry < end; entry++)
        spent[entry->node.method] += entry->seconds;
    for (Entry *entry = first; entry < end && entry->cost < least; entry++) {
        if (!entry->wanted || entry->state != ENTRY_WAITING || !takes_turns(entry))
            continue;
        const double factor = method_row(entry->node.method)->fitful ? FITFUL_FACTOR : 1;
        const double grace = fmax(GRACE_SECONDS, GRACE_PART * entry->estimate.seconds);
        const double cost = entry->cost + factor * fmax(0, spent[entry->node.method] - grace);
        if (cost < least && admit(lattice, entry) == ENTRY_RUNNING && !follows_stopped_node(lattice, entry)) {
            least = cost;
            fairest = entry;
        }
    }
    return fairest;
}

/* The first waiting node, unless one that was stopped has so far cost less than half of its estimate. */
static Entry *next_entry(Lattice *lattice)
{
    Entry *waiting = NULL, *stopped = NULL;
    for (Entry *entry = lattice->entries; entry < lattice->entries + lattice->count; entry++) {
        if (!entry->wanted)
            continue;
        if (!waiting && entry->state == ENTRY_WAITING && !(stopped && follows_stopped_node(lattice, entry))) {
            const EntryState state = admit(lattice, entry);
            entry->state = state == ENTRY_RUNNING ? ENTRY_WAITING : state;
            waiting = state == ENTRY_RUNNING ? entry : NULL;
        }
        if (awaits_second_turn(entry) && (!stopped || entry->seconds < stopped->seconds))
            stopped = entry;
    }
    if (waiting && takes_turns(waiting) && !lattice->proof && !lattice->settings.all)
        waiting = fairest_entry(lattice, waiting);
    return stopped && (!waiting || 2 * stopped->seconds < waiting->estimate.seconds) ? stopped : waiting;
}

Entry *lattice_take(Lattice *lattice)
{
    if (!lattice->ordered && lattice->entries[0].state == ENTRY_RUNNING)
        return NULL;
    Entry *entry = lattice->ordered ? next_entry(lattice) : lattice->entries;
    if (entry) {
        entry->state = ENTRY_RUNNING;
        entry->turns++;
        lattice->spent += entry->estimate.seconds;
    }
    return entry;
}

static bool has_waiting_within(const Lattice *lattice, double seconds)
{
    for (const Entry *entry = lattice->entries; entry < lattice->entries + lattice->count; entry++)
        if (entry->wanted && entry->state == ENTRY_WAITING && entry->estimate.seconds <= seconds &&
            admit(lattice, entry) == ENTRY_RUNNING)
            return true;
    return false;
}

/* A first turn leaves time for the nodes that wait, if any of them fits into it. 0 for no limit. */
static double turn_seconds(const Lattice *lattice, const Entry *entry, double left)
{
    const bool rays = entry->node.method == METHOD_RAYS;
    const double ample =
        (method_row(entry->node.method)->varies ? VARYING_ESTIMATES : TURN_ESTIMATES) * entry->estimate.seconds;
    if (node_family(&entry->node) == FAMILY_REGIONS && lattice->settings.box.count)
        return isfinite(left) ? 0.95 * left : 0;
    if (policy_has_proof_to_improve(lattice))
        return fmax(BONUS_SECONDS, ample);
    const double seconds =
        isfinite(left) ? fmin(fmax(ample, left / 4), 0.9 * left) : fmax(ample, rays ? RAYS_SECONDS : TURN_SECONDS);
    const bool alone = entry->turns == MOST_TURNS || (lattice->settings.all && !isfinite(left) && !rays);
    return !alone && has_waiting_within(lattice, left - seconds) ? seconds : 0;
}

NodeTerms lattice_terms(const Lattice *lattice, const Entry *entry, double seconds_left)
{
    NodeTerms terms = {.solver = lattice->settings.solver,
                       .box = lattice->settings.box,
                       .seconds = turn_seconds(lattice, entry, fmax(seconds_left, 1e-3))};
    terms.has_rival = policy_find_rival(&terms.rival_log_volume, lattice, entry);
    return terms;
}

static bool settles(const Entry *ended, const Node *other)
{
    const Node *node = &ended->node;
    const NodeStatus status = ended->outcome.status;
    const bool of_forms = node_family(other) == FAMILY_FORMS;
    if (node->method == METHOD_RAYS)
        return status == NODE_RULED_OUT &&
               (of_forms || (node_family(other) == FAMILY_PIECEWISE && other->goal == GOAL_STABLE));
    if (node->method == METHOD_SURVEY)
        return status == NODE_RULED_OUT && node_seeks_global_only(other);
    if (node->method == METHOD_REGION && status == NODE_RULED_OUT)
        return other->method == METHOD_REGION;
    if (node->goal != other->goal || node->r != other->r || node->degree != other->degree)
        return false;
    if (status == NODE_RULED_OUT && of_forms && node_family(node) == FAMILY_FORMS)
        return true;
    return other->method == node->method && other->variant == node->variant &&
           (status == NODE_RULED_OUT || (status == NODE_INFEASIBLE && other->depth < node->depth));
}

static void prune(Lattice *lattice, const Entry *ended)
{
    for (Entry *entry = lattice->entries; entry < lattice->entries + lattice->count; entry++)
        if ((entry->state != ENTRY_ENDED || was_stopped(entry)) && settles(ended, &entry->node))
            entry->state = ENTRY_PRUNED;
}

static bool check_proof(const Lattice *lattice, const Entry *entry, const json_t *certificate, Error *error)
{
    const Verdict verdict = certificate_verdict(certificate);
    if (verdict == VERDICT_UNKNOWN)
        return error_set(error, ERROR_RUNTIME, "a proof by %s arrived without its certificate",
                         names_of_methods[entry->node.method]);
    if (lattice->verdict != VERDICT_UNKNOWN && (verdict == VERDICT_STABLE) != (lattice->verdict == VERDICT_STABLE))
        return error_set(
            error, ERROR_RUNTIME,
            "the checker accepted proofs of both '%s' and '%s'; this is a bug in conelyap, so trust neither",
            verdict_name(lattice->verdict), verdict_name(verdict));
    return true;
}

bool lattice_settle(Lattice *lattice, Entry *entry, const Outcome *outcome, Error *error)
{
    const bool proved = outcome->status == NODE_PROVED;
    const bool ok = !proved || check_proof(lattice, entry, outcome->certificate, error);
    entry->certificate = proved && ok ? json_incref(outcome->certificate) : NULL;
    json_decref(outcome->certificate);
    if (entry->state != ENTRY_PRUNED || outcome->status != NODE_STOPPED)
        entry->state = ENTRY_ENDED;
    entry->outcome = *outcome;
    entry->outcome.certificate = NULL;
    if (!lattice->ordered) {
        /* The trend is that of the lowest-degree part, which says nothing if that has a ray of equilibria. */
        lattice->trend = outcome->status == NODE_RULED_OUT ? TREND_UNCLEAR : outcome->trend;
        order_sort(lattice);
    }
    prune(lattice, entry);
    policy_review(lattice);
    return ok;
}
