#include "methods/attraction.h"

#include "conditions/region.h"
#include "methods/lp/walk.h"
#include "methods/sparse.h"
#include "model/number.h"
#include "proof/bounds.h"
#include "proof/domination.h"

enum {
    MOST_SIMPLICES = 2000,
    DEPTH = 30,
    REACH = 256, /* levels are sought within this many doublings of x below the first guess */
    AMPLE = 32,  /* and this many above it, which is as good as global */
};

/* Bernstein coefficients that one trial may compute. */
static const double WORK_PER_TRIAL = 2e8;

typedef struct {
    const Group *group;
    const Function *function;
    ConditionList list;
    Layout *layouts;
    slong typical; /* log2 V at a typical point of unit size */
    double work;   /* left in this trial */
    bool exhausted;
    json_t *region; /* of the best trial so far, and its level */
    fmpq_t level;
} LevelSearch;

static bool close_step(LevelSearch *search, json_t *trees, const Condition *condition)
{
    Descent descent;
    Tree tree = {0};
    descent_init(&descent, condition, search->function->r, search->function->degree, &search->layouts);
    descent_set_function(&descent, search->function);
    const double per_cell = (double)(descent.size * (1 + condition->guard_count));
    const WalkLimits limits = {
        .depth = DEPTH, .cells = (long long)(search->work / per_cell), .findings = 1, .group = search->group};
    tree_grow(&tree, &descent, &limits);
    /* Building a condition exactly costs about as much as a few hundred cells. */
    search->work -= per_cell * (double)(tree.cells + 300);
    const bool closed = tree.closed;
    search->exhausted = !closed && tree.finding_count == 0;
    if (closed)
        json_array_append_new(trees, json_stringn_nocheck(tree.text, tree.length));
    tree_clear(&tree);
    descent_clear(&descent);
    return closed;
}

static bool close_staircase(LevelSearch *search, json_t *trees, const Region *region, slong index)
{
    const Mode *field = search->list.fields + conditions_mode(&search->list, index);
    Condition face, condition;
    Error error;
    conditions_get(&face, &search->list, index);
    bool closed = bounds_allow_form(face.variables + 1, NULL, region_degree(region, field), &error) &&
                  !group_must_stop(search->group);
    search->exhausted = !closed;
    for (slong step = 0; step < face.variables && closed; step++) {
        region_condition_init(&condition, region, &face, field, step);
        closed = close_step(search, trees, &condition);
        condition_clear(&condition);
    }
    condition_clear(&face);
    return closed;
}

/* Keeps the region if all its trees close. */
static bool try_region(LevelSearch *search, const Region *region)
{
    json_t *trees = json_array();
    bool closed = true;
    search->work = WORK_PER_TRIAL;
    for (slong index = 0; index < search->list.count && closed; index++)
        closed = close_staircase(search, trees, region, index);
    if (closed) {
        json_decref(search->region);
        search->region = json_pack("{sI sO}", "scale", (json_int_t)region->scale, "trees", trees);
    }
    json_decref(trees);
    return closed;
}

/* Tries the level  quarters 2^(typical + exponent) / 4. */
static bool try_level(LevelSearch *search, slong exponent, slong quarters)
{
    const slong growth = search->function->degree - 2 * search->function->r;
    fmpq_t level;
    fmpq_init(level);
    fmpq_set_si(level, quarters, 4);
    scale_by_power_of_two(level, level, search->typical + exponent);
    const bool closed = try_region(search, &(Region){search->function, level, exponent / growth});
    if (closed)
        fmpq_set(search->level, level);
    fmpq_clear(level);
    return closed;
}

/* Gallops to a level that closes beside one that does not, and bisects between them to within a quarter. */
static void find_level(LevelSearch *search)
{
    const slong growth = search->function->degree - 2 * search->function->r;
    slong low = 0, high = 0;
    int exhaustions = 0;
    for (slong stride = growth; !try_level(search, low, 4); stride *= 2) {
        high = low;
        low -= stride;
        if (low < -REACH * growth || (search->exhausted && ++exhaustions == 3))
            return;
    }
    for (slong stride = growth; high == low; stride *= 2) {
        if (low > AMPLE * growth)
            return;
        high += stride;
        low = try_level(search, high, 4) ? high : low;
    }
    while (high - low > 1) {
        const slong middle = low + (high - low) / 2;
        *(try_level(search, middle, 4) ? &low : &high) = middle;
    }
    try_level(search, low, try_level(search, low, 6) ? 7 : 5);
}

static slong typical_size(const ConditionList *list, const Function *function)
{
    Condition cone;
    face_condition_init(&cone, &list->simplices, list->simplices.items, NULL, list->frame);
    fmpq_mpoly_t p;
    fmpq_mpoly_init(p, cone.ctx);
    condition_form(p, &cone, function);
    slong size = shift_to_unit_size(p, cone.ctx);
    condition_dot(p, &cone, cone.x, cone.x);
    size -= function->r * shift_to_unit_size(p, cone.ctx);
    fmpq_mpoly_clear(p, cone.ctx);
    condition_clear(&cone);
    return size;
}

static void search_by_trees(LevelSearch *search, const Evidence *evidence)
{
    Error error;
    if (!conditions_init(&search->list, search->group->system, &evidence->frame, (Claim){.whole_field = true},
                         MOST_SIMPLICES, &error))
        return;
    search->typical = typical_size(&search->list, search->function);
    if (!try_region(search, &(Region){.function = search->function}))
        find_level(search);
    layouts_destroy(search->layouts);
    conditions_clear(&search->list);
}

/* Takes the largest power of two that serves as a radius, and a power of two below its level. */
static void search_by_domination(LevelSearch *search, const Evidence *evidence)
{
    Domination domination;
    Error error;
    if (!domination_init(&domination, evidence, search->function, &error))
        return;
    fmpq_t radius, level;
    fmpq_init(radius);
    fmpq_init(level);
    for (slong exponent = AMPLE; exponent > -REACH && fmpq_is_zero(level); exponent--) {
        fmpq_one(radius);
        scale_by_power_of_two(radius, radius, exponent);
        domination_level(level, &domination, radius);
    }
    if (!fmpq_is_zero(level)) {
        fmpq_one(search->level);
        scale_by_power_of_two(search->level, search->level, binary_size(level) - 1);
        search->region = json_pack("{so}", "radius", number_to_json(radius));
    }
    fmpq_clear(radius);
    fmpq_clear(level);
    domination_clear(&domination);
}

bool attraction_prove(json_t *certificate, const Function *function, const Group *group)
{
    json_t *proof = json_object_get(certificate, "proof");
    LevelSearch search = {.group = group, .function = function};
    Evidence evidence;
    Error error;
    if (!evidence_init(&evidence, proof, group->system, true, &error))
        return false;
    fmpq_init(search.level);
    search_by_trees(&search, &evidence);
    if (!search.region)
        search_by_domination(&search, &evidence);
    if (!fmpq_is_zero(search.level)) {
        json_object_set_new(certificate, "scope", json_string("local"));
        json_object_set_new(json_object_get(certificate, "lyapunov"), "level", number_to_json(search.level));
    }
    fmpq_clear(search.level);
    evidence_clear(&evidence);
    return search.region && json_object_set_new(proof, "region", search.region) == 0;
}
