#include "search/policy.h"

#include <string.h>

#include "methods/methods.h"
#include "methods/regions/size.h"

/* Regions have stopped growing when so many degrees in a row have each added less than this part. */
enum { STALE_DEGREES = 2 };
static const double LEAST_GROWTH = 0.01;

/* The estimates that may go into forms after a piecewise proof: so many seconds, or so many times its own. */
static const double FORMS_SECONDS = 4, FORMS_PER_STOPGAP = 20;

/* What the entries before some place in the order have achieved. */
typedef struct {
    Entry *best;
    int stale;       /* degrees of regions in a row */
    double on_forms; /* the estimates of the forms that were tried after a stopgap */
} Standing;

Verdict certificate_verdict(const json_t *certificate)
{
    const char *name = json_string_value(json_object_get(certificate, "verdict"));
    Verdict verdict;
    return name && verdict_parse(&verdict, name) ? verdict : VERDICT_UNKNOWN;
}

static bool is_global(const Entry *proof)
{
    const char *scope = json_string_value(json_object_get(proof->certificate, "scope"));
    return scope && !strcmp(scope, "global");
}

/* A cone system is owed a V with r and a numerator, if it has one. */
static bool is_stopgap(const Lattice *lattice, const Entry *proof)
{
    return node_family(&proof->node) == FAMILY_PIECEWISE && lattice->system->kind == SYSTEM_CONIC &&
           certificate_verdict(proof->certificate) == VERDICT_STABLE && !lattice->settings.first_proof;
}

static double log_volume(const Lattice *lattice, Entry *proof)
{
    if (isnan(proof->log_volume))
        proof->log_volume = region_log_volume(proof->certificate, lattice->system, &lattice->settings.box);
    return proof->log_volume;
}

/* Whether a later proof beats the best so far. A region must be larger by more than that part. */
static bool beats(const Lattice *lattice, Entry *later, Entry *best, double part)
{
    const Verdict verdict = certificate_verdict(later->certificate);
    if (!best || verdict != VERDICT_STABLE)
        return !best || (verdict == VERDICT_UNSTABLE && certificate_verdict(best->certificate) != VERDICT_UNSTABLE);
    if (is_stopgap(lattice, later) != is_stopgap(lattice, best))
        return is_stopgap(lattice, best);
    if (is_global(later) || is_global(best))
        return !is_global(best);
    return log_volume(lattice, later) > log1p(part) + log_volume(lattice, best);
}

/* Whether one process would run the node, after those before it. */
static bool is_due(const Lattice *lattice, const Standing *standing, const Entry *entry)
{
    const Entry *best = standing->best;
    const MethodFamily family = node_family(&entry->node);
    if (!best)
        return true;
    const Verdict verdict = certificate_verdict(best->certificate);
    const bool local = verdict == VERDICT_STABLE && !is_global(best) && !lattice->settings.first_proof;
    if (lattice->settings.all)
        return family != FAMILY_REGIONS || local;
    if (verdict == VERDICT_NOT_ATTRACTIVE)
        return lattice->system->mode_count > 1 && lattice->trend == TREND_GROWS && entry->node.goal == GOAL_UNSTABLE;
    if (family == FAMILY_FORMS)
        return is_stopgap(lattice, best) && standing->on_forms + entry->estimate.seconds <=
                                                fmax(FORMS_SECONDS, FORMS_PER_STOPGAP * best->estimate.seconds);
    if (family == FAMILY_REGIONS && standing->stale >= STALE_DEGREES)
        return false;
    if (family == FAMILY_POLYNOMIALS && !node_seeks_global_only(&entry->node))
        return false;
    return local && (entry->extra || entry->node.method == METHOD_SURVEY);
}

static void count_in(const Lattice *lattice, Standing *standing, Entry *entry)
{
    /* The first proof may well be quadratic too, so the lowest degree does not count against the rest. */
    if (node_family(&entry->node) == FAMILY_REGIONS && entry->state == ENTRY_ENDED && standing->best) {
        const bool grew = entry->certificate && beats(lattice, entry, standing->best, LEAST_GROWTH);
        standing->stale = grew ? 0 : standing->stale + (entry->node.degree > 2);
    }
    if (node_family(&entry->node) == FAMILY_FORMS && entry->state != ENTRY_PRUNED && standing->best)
        standing->on_forms += entry->estimate.seconds;
    if (entry->certificate && beats(lattice, entry, standing->best, 0))
        standing->best = entry;
}

bool policy_find_rival(double *rival, const Lattice *lattice, const Entry *entry)
{
    *rival = -INFINITY;
    for (Entry *earlier = lattice->entries;
         earlier < entry && node_family(&entry->node) == FAMILY_REGIONS && !lattice->settings.all; earlier++)
        if (certificate_verdict(earlier->certificate) == VERDICT_STABLE && !is_stopgap(lattice, earlier))
            *rival = fmax(*rival, log_volume(lattice, earlier));
    return isfinite(*rival);
}

bool policy_has_proof_to_improve(const Lattice *lattice)
{
    return lattice->verdict == VERDICT_STABLE && !lattice->settings.all;
}

/* Whether the proof that is in hand leaves the node any use, wherever it stands in the order. */
static bool is_of_use(const Lattice *lattice, const Entry *entry)
{
    if (!lattice->proof || lattice->settings.all)
        return true;
    if (lattice->verdict != VERDICT_STABLE)
        return lattice->verdict == VERDICT_NOT_ATTRACTIVE &&
               is_due(lattice, &(Standing){.best = (Entry *)lattice->proof}, entry);
    if (entry->node.goal != GOAL_STABLE || lattice->settings.first_proof)
        return false;
    /* With mixed degrees the scope depends on the node, so the first in the order decides, not the quickest. */
    const bool owed = is_stopgap(lattice, lattice->proof) && node_family(&entry->node) == FAMILY_FORMS;
    return !entry->outcome.overran && (lattice->mixed || owed);
}

void policy_review(Lattice *lattice)
{
    Entry *const end = lattice->entries + lattice->count;
    Standing standing = {0};
    for (Entry *entry = lattice->entries; entry < end; entry++) {
        entry->wanted = is_due(lattice, &standing, entry);
        if (entry->wanted || certificate_verdict(entry->certificate) == VERDICT_UNSTABLE)
            count_in(lattice, &standing, entry);
    }
    lattice->proof = standing.best;
    lattice->certificate = standing.best ? standing.best->certificate : NULL;
    lattice->verdict = certificate_verdict(lattice->certificate);
    for (Entry *entry = lattice->entries; entry < end; entry++) {
        entry->wanted = entry->wanted && entry->state != ENTRY_PRUNED && is_of_use(lattice, entry);
        /* A whole map may have hundreds of proofs, and there one that has lost never wins again. */
        if (lattice->settings.all && entry->certificate && entry != lattice->proof) {
            json_decref(entry->certificate);
            entry->certificate = NULL;
        }
    }
}
