#include "report/cells.h"

#include <string.h>

#include "model/number.h"
#include "proof/evidence.h"

typedef struct {
    slong n;
    LeafCell cell;
    double *points;
    const char *cursor;
    void (*visit)(const LeafCell *cell, void *data);
    void *data;
} Tour;

static void visit_subtree(Tour *tour)
{
    const TreeStep step = tree_next(&tour->cursor);
    if (step.kind != STEP_SPLIT) {
        tour->cell.reason = step.kind;
        tour->visit(&tour->cell, tour->data);
        return;
    }
    double *saved = flint_malloc(tour->n * sizeof *saved);
    for (int half = 0; half < 2; half++) {
        const double *kept = tour->points + (half ? step.second : step.first) * tour->n;
        double *moved = tour->points + (half ? step.first : step.second) * tour->n;
        memcpy(saved, moved, tour->n * sizeof *saved);
        for (slong i = 0; i < tour->n; i++)
            moved[i] = (moved[i] + kept[i]) / 2;
        visit_subtree(tour);
        memcpy(moved, saved, tour->n * sizeof *saved);
    }
    flint_free(saved);
}

static void visit_tree(Tour *tour, const Condition *condition)
{
    ulong *exponents = flint_calloc(condition->variables, sizeof *exponents);
    fmpq_t entry;
    fmpq_init(entry);
    for (slong vertex = 0; vertex < condition->variables; vertex++) {
        exponents[vertex] = 1;
        for (slong i = 0; i < tour->n; i++) {
            fmpq_mpoly_get_coeff_fmpq_ui(entry, condition->x + i, exponents, condition->ctx);
            tour->points[vertex * tour->n + i] = fmpq_get_d(entry);
        }
        exponents[vertex] = 0;
    }
    fmpq_clear(entry);
    flint_free(exponents);
    tour->cell.vertex_count = condition->variables;
    visit_subtree(tour);
}

static void visit_trees(Tour *tour, const Evidence *evidence)
{
    for (slong index = 0; index < evidence->conditions.count; index++) {
        Condition condition;
        Error error;
        slong depth;
        conditions_get(&condition, &evidence->conditions, index);
        tour->cursor = json_string_value(json_array_get(evidence->trees, index));
        tour->cell.mode = conditions_mode(&evidence->conditions, index);
        if (tour->cursor && tree_measure(&depth, tour->cursor, &condition, &error))
            visit_tree(tour, &condition);
        condition_clear(&condition);
    }
}

/* An instability function of a switched system belongs to a blend of the modes. NULL when there is none. */
static System *blend_of_witness(const Result *result)
{
    const json_t *json = json_object_get(json_object_get(result->json, "witness"), "weights");
    fmpq *weights = _fmpq_vec_init(result->system->mode_count);
    Error error;
    const bool given = result->verdict == VERDICT_UNSTABLE && json &&
                       numbers_from_json(weights, result->system->mode_count, json, &error);
    System *blend = given ? system_blend(result->system, weights) : NULL;
    _fmpq_vec_clear(weights, result->system->mode_count);
    return blend;
}

bool cells_visit(const Result *result, void (*visit)(const LeafCell *cell, void *data), void *data)
{
    const json_t *proof = json_object_get(result->json, "proof");
    if (!json_object_get(proof, "trees"))
        return false;
    System *blend = blend_of_witness(result);
    Evidence evidence;
    Error error;
    const bool found =
        evidence_init(&evidence, proof, blend ? blend : result->system, result->verdict == VERDICT_STABLE, &error);
    if (found) {
        const slong n = result->system->n;
        Tour tour = {.n = n, .points = flint_malloc(n * n * sizeof(double)), .visit = visit, .data = data};
        tour.cell.points = tour.points;
        visit_trees(&tour, &evidence);
        flint_free(tour.points);
        evidence_clear(&evidence);
    }
    if (blend)
        system_destroy(blend);
    return found;
}
