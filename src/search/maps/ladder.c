#include "search/maps/ladder.h"

#include "methods/methods.h"
#include "search/lattice.h"
#include "search/record.h"

enum { LOW_DEGREE = 4, MOST_OF_LOW_DEGREE = 3, SHALLOW = 4 };

static const double LEAST_ALLOWANCE = 2, ALLOWED_ESTIMATES = 30;

bool node_is_of_forms(const Node *node)
{
    return node->method == METHOD_LP || node->method == METHOD_SOS || node->method == METHOD_LIFTED;
}

static bool is_eligible(const Entry *entry, const Settings *settings, const LadderTerms *terms)
{
    const MethodFamily family = method_row(entry->node.method)->family;
    return entry->node.goal == terms->goal && family != FAMILY_RAYS && family != FAMILY_REGIONS &&
           (!terms->suits || terms->suits(&entry->node)) && entry->estimate.bytes <= settings->memory_limit;
}

/* Nodes of one degree mostly stand or fall together, so a few serve. A deep partition does all that a shallow one does.
 */
static bool is_redundant(const Ladder *ladder, const Node *node)
{
    int alike = 0;
    for (const Rung *rung = ladder->rungs; rung < ladder->rungs + ladder->count; rung++)
        alike += node_is_of_forms(&rung->node) && rung->node.degree == node->degree;
    return node_is_of_forms(node) && (alike >= (node->degree <= LOW_DEGREE ? MOST_OF_LOW_DEGREE : 1) ||
                                      (node->method == METHOD_LP && node->depth <= SHALLOW));
}

static void choose_rungs(Ladder *ladder, const Lattice *lattice, const LadderTerms *terms)
{
    double spent = 0;
    for (const Entry *entry = lattice->entries; entry < lattice->entries + lattice->count; entry++) {
        if (ladder->count == MOST_RUNGS || !is_eligible(entry, &lattice->settings, terms) ||
            (!lattice->pinned && is_redundant(ladder, &entry->node)))
            continue;
        spent += entry->estimate.seconds;
        if (ladder->count > 0 && !lattice->pinned &&
            spent > fmax(terms->seconds, terms->first_rungs * ladder->rungs[0].seconds))
            return;
        Rung *rung = &ladder->rungs[ladder->count++];
        *rung = (Rung){.node = entry->node, .seconds = entry->estimate.seconds};
        record_name(rung->name, sizeof rung->name, &entry->node);
    }
}

/* A lattice takes its order once its first node has told it the trend. */
bool ladder_init(Ladder *ladder, const System *system, const Settings *settings, LadderTerms terms, Error *error)
{
    Settings own = *settings;
    Outcome first = outcome_of_nothing();
    Lattice lattice;
    own.first_proof = true;
    first.status = NODE_INFEASIBLE;
    first.trend = terms.goal == GOAL_STABLE ? TREND_DECAYS : TREND_GROWS;
    ladder->count = 0;
    const bool ok =
        lattice_init(&lattice, system, &own, error) && lattice_settle(&lattice, lattice_take(&lattice), &first, error);
    if (ok)
        choose_rungs(ladder, &lattice, &terms);
    lattice_clear(&lattice);
    return ok;
}

uint64_t ladder_settled(const Ladder *ladder, int rung, NodeStatus status)
{
    const Node *ended = &ladder->rungs[rung].node;
    uint64_t settled = (uint64_t)1 << rung;
    for (int i = 0; status == NODE_RULED_OUT && node_is_of_forms(ended) && i < ladder->count; i++) {
        const Node *other = &ladder->rungs[i].node;
        if (node_is_of_forms(other) && other->r == ended->r && other->degree == ended->degree)
            settled |= (uint64_t)1 << i;
    }
    return settled;
}

NodeTerms ladder_terms(const Rung *rung, const Settings *settings)
{
    return (NodeTerms){.solver = settings->solver, .seconds = fmax(LEAST_ALLOWANCE, ALLOWED_ESTIMATES * rung->seconds)};
}
