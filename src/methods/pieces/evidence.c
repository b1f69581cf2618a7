#include "methods/pieces/evidence.h"

#include "conditions/frame.h"
#include "conditions/region.h"
#include "methods/lp/walk.h"
#include "proof/bounds.h"
#include "proof/pieces/check.h"

enum { TREE_DEPTH = 30, TREE_CELLS = 20000 };

/* Levels are sought between so many doublings of the vertices. */
enum { LEAST_SCALE = -120, GREATEST_SCALE = 40 };

typedef struct {
    const Pieces *pieces;
    const int *modes;
    const Group *group;
    Function piece;
    Layout *layouts;
} Grower;

static bool add_tree(json_t *trees, Grower *grower, const Condition *condition)
{
    const WalkLimits limits = {.depth = TREE_DEPTH, .cells = TREE_CELLS, .findings = 1, .group = grower->group};
    Descent descent;
    Tree tree = {0};
    descent_init(&descent, condition, 0, grower->pieces->degree, &grower->layouts);
    descent_set_function(&descent, &grower->piece);
    tree_grow(&tree, &descent, &limits);
    const bool closed = tree.closed && json_array_append_new(trees, json_stringn_nocheck(tree.text, tree.length)) == 0;
    tree_clear(&tree);
    descent_clear(&descent);
    return closed && !group_must_stop(grower->group);
}

static bool add_trees(json_t *trees, Grower *grower, const FanSimplex *simplex, slong mode, const Region *region)
{
    const Mode *field = region ? grower->group->system->modes + mode : pieces_field(grower->pieces, simplex, mode);
    Condition face, step;
    Error error;
    fan_condition_init(&face, &grower->pieces->fan, simplex, field);
    bool closed = region ? bounds_allow_form(simplex->size + 1, NULL, region_degree(region, field), &error)
                         : add_tree(trees, grower, &face);
    for (slong k = 0; region && closed && k < simplex->size; k++) {
        region_condition_init(&step, region, &face, field, k);
        closed = add_tree(trees, grower, &step);
        condition_clear(&step);
    }
    condition_clear(&face);
    return closed;
}

static json_t *grow_proof(Grower *grower, const Region *region)
{
    const Fan *fan = &grower->pieces->fan;
    json_t *trees = json_array();
    bool closed = true;
    for (const FanSimplex *simplex = fan->items; closed && simplex < fan->items + fan->count; simplex++) {
        pieces_get(&grower->piece, grower->pieces, simplex);
        for (slong mode = 0; closed && mode < grower->group->system->mode_count; mode++)
            closed = !pieces_mode_counts(grower->pieces, grower->modes, simplex, mode) ||
                     add_trees(trees, grower, simplex, mode, region);
    }
    json_t *proof = closed ? json_pack("{ss sO}", "kind", "pieces", "trees", trees) : NULL;
    if (proof && region)
        json_object_set_new(proof, "scale", json_integer(region->scale));
    json_decref(trees);
    return proof;
}

/* Bisects for the greatest power of two that serves. The first coefficient is V at a vertex. */
static json_t *grow_local_proof(fmpq *level, Grower *grower)
{
    const slong degree = grower->pieces->degree, typical = binary_size(grower->pieces->coefficients);
    json_t *best = NULL;
    fmpq_t trial;
    fmpq_init(trial);
    for (slong low = LEAST_SCALE * degree, high = GREATEST_SCALE * degree; high - low > 1;) {
        const slong middle = low + (high - low) / 2;
        fmpq_one(trial);
        scale_by_power_of_two(trial, trial, typical + middle);
        json_t *proof = grow_proof(grower, &(Region){&grower->piece, trial, middle / degree});
        *(proof ? &low : &high) = middle;
        if (proof) {
            json_decref(best);
            best = proof;
            fmpq_set(level, trial);
        }
    }
    fmpq_clear(trial);
    return best;
}

json_t *pieces_prove(fmpq *level, const Pieces *pieces, const int *modes, const Group *group)
{
    Grower grower = {.pieces = pieces, .modes = modes, .group = group};
    const bool in_region = !modes && zones_drop_terms(group->system);
    function_init(&grower.piece, pieces->zones.cone);
    json_t *proof = grow_proof(&grower, in_region ? &(Region){.function = &grower.piece} : NULL);
    if (!proof && in_region)
        proof = grow_local_proof(level, &grower);
    function_clear(&grower.piece, pieces->zones.cone);
    layouts_destroy(grower.layouts);
    return proof;
}
