#include "methods/lp/forest.h"

#include "methods/certify.h"
#include "parallel/phases.h"

/* A poor function shows its faults in small trees, so all trees get a small budget before any gets a large one. */
enum { FIRST_BUDGET = 256, BUDGET_GROWTH = 8 };

/* Of text, counting the copies on the way to the result. */
enum { BYTES_PER_CELL = 16 };

typedef struct {
    long long cells;
    long long points;
    long long open_cells;
    long long unfinished;
} Tally;

PetscErrorCode forest_init(Forest *forest, Task *task)
{
    PetscFunctionBeginUser;
    PetscCall(phase_begin(PHASE_ASSEMBLY));
    *forest = (Forest){.task = task,
                       .makers = flint_malloc((task->owned_count + 1) * sizeof(RowMaker)),
                       .trees = flint_calloc(task->owned_count + 1, sizeof(Tree))};
    for (slong i = 0; i < task->owned_count; i++)
        row_maker_init(forest->makers + i, task->built + i, &task->basis, 0, &forest->layouts);
    PetscCall(phase_end(PHASE_ASSEMBLY));
    PetscFunctionReturn(0);
}

void forest_clear(Forest *forest)
{
    for (slong i = 0; i < forest->task->owned_count; i++) {
        row_maker_clear(forest->makers + i);
        tree_clear(forest->trees + i);
    }
    flint_free(forest->makers);
    flint_free(forest->trees);
    layouts_destroy(forest->layouts);
}

/* Grows each tree that has not closed, while this rank holds fewer than `room` cells. */
static Tally grow_unfinished(Forest *forest, const Function *function, const WalkLimits *limits, double room)
{
    Tally tally = {0};
    for (slong i = 0; i < forest->task->owned_count; i++) {
        Tree *tree = forest->trees + i;
        if (!tree->closed && (double)tally.cells <= room && !group_must_stop(limits->group)) {
            if (tree->cells == 0)
                descent_set_function(&forest->makers[i].descent, function);
            tree_grow(tree, &forest->makers[i].descent, limits);
        }
        tally.cells += tree->cells;
        tally.unfinished += !tree->closed;
        for (int f = 0; f < tree->finding_count; f++)
            ++*(tree->findings[f].is_point ? &tally.points : &tally.open_cells);
    }
    return tally;
}

PetscErrorCode forest_grow(Forest *forest, const Function *function, double most_cells, ForestState *state)
{
    Task *task = forest->task;
    const double room = fmin(most_cells, fmin(task->group->memory_limit, 1e9) / BYTES_PER_CELL);
    WalkLimits limits = {.depth = task->node->depth,
                         .uniform = task->node->uniform,
                         .cells = FIRST_BUDGET,
                         .findings = (int)(4 + 2 * task->basis.unknowns / task->conditions.count),
                         .group = task->group};
    bool stop = false;
    Tally tally;

    PetscFunctionBeginUser;
    for (slong i = 0; i < task->owned_count; i++)
        tree_clear(forest->trees + i);
    do {
        PetscCall(phase_begin(PHASE_TREES));
        tally = grow_unfinished(forest, function, &limits, room);
        PetscCall(phase_end(PHASE_TREES));
        PetscCall(group_meet(task->group));
        PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, &tally, 4, MPI_LONG_LONG, MPI_SUM, task->group->comm));
        PetscCall(task_must_stop(task, &stop));
        limits.cells = (long long)fmin((double)limits.cells * BUDGET_GROWTH, room + 1);
    } while (!stop && tally.unfinished && !tally.points && !tally.open_cells && (double)tally.cells <= room);

    task->outcome->cells = tally.cells;
    *state = tally.points ? FOREST_VIOLATED : tally.open_cells ? FOREST_OPEN : FOREST_CLOSED;
    if (!stop && *state == FOREST_CLOSED && tally.unfinished)
        task_conclude(task, NODE_TOO_LARGE, "the trees need more than %.2g cells", room);
    if (stop || (*state == FOREST_CLOSED && tally.unfinished))
        *state = FOREST_ABANDONED;
    PetscFunctionReturn(0);
}

PetscErrorCode forest_certify(Forest *forest, const Function *function)
{
    json_t *trees = json_array();

    PetscFunctionBeginUser;
    for (slong i = 0; i < forest->task->owned_count; i++) {
        json_array_append_new(trees, json_stringn_nocheck(forest->trees[i].text, forest->trees[i].length));
        tree_clear(forest->trees + i);
    }
    PetscCall(certify(forest->task, function, trees));
    PetscFunctionReturn(0);
}
