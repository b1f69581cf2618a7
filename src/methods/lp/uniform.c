#include "methods/lp/lp.h"

#include "conic/export.h"
#include "methods/lp/forest.h"
#include "methods/lp/margin.h"
#include "parallel/phases.h"

enum { CELLS_BETWEEN_POLLS = 4096 };

/* Neighbouring cells share most of their tuples, and each tuple is one row. Every rank walks every partition, which
 * is cheap, and keeps the tuples whose keys fall to it. */
typedef struct {
    MarginProblem *lp;
    RowMaker maker;
    Sparse seen;
    double *row;
    long long cells;
    double most_rows;
    bool given_up;
} Partition;

static PetscErrorCode add_cell_rows(Partition *partition, const Cell *cell)
{
    const Descent *descent = &partition->maker.descent;
    const Task *task = partition->lp->task;
    uint64_t vertex_keys[descent->vertices];
    double points[descent->layout->degree * descent->vertices];

    PetscFunctionBeginUser;
    for (slong vertex = 0; vertex < descent->vertices; vertex++)
        vertex_keys[vertex] = key_of_point(cell->points + vertex * descent->vertices, descent->vertices);
    for (slong i = 0; i < descent->size; i++) {
        uint64_t key = 0;
        for (slong vertex = 0; vertex < descent->vertices; vertex++)
            key += monomial_at(&descent->layout->monomials, i)[vertex] * vertex_keys[vertex];
        if ((int)((key >> 8) % task->size) != task->rank || sparse_find(&partition->seen, key) >= 0)
            continue;
        sparse_add(&partition->seen, key, 0);
        tuple_of_coefficient(points, descent, cell, i);
        row_at_tuple(partition->row, &partition->maker, points);
        PetscCall(margin_problem_add(partition->lp, partition->row));
    }
    PetscFunctionReturn(0);
}

static PetscErrorCode add_subtree_rows(Partition *partition, int level)
{
    Descent *descent = &partition->maker.descent;
    const Task *task = partition->lp->task;
    const Cell *cell = descent->cells[level];

    PetscFunctionBeginUser;
    if ((double)partition->lp->rows > partition->most_rows ||
        (++partition->cells % CELLS_BETWEEN_POLLS == 0 && group_must_stop(task->group)))
        partition->given_up = true;
    if (partition->given_up || cell_dropping_guard(descent, cell) >= 0)
        PetscFunctionReturn(0);
    const Edge edge = cell_longest_edge(descent, cell, NULL, NULL);
    if (!edge_may_split(edge, task->node->depth)) {
        PetscCall(add_cell_rows(partition, cell));
        PetscFunctionReturn(0);
    }
    descent_halve(descent, level, edge.first, edge.second);
    PetscCall(add_subtree_rows(partition, level + 1));
    descent_halve(descent, level, edge.second, edge.first);
    PetscCall(add_subtree_rows(partition, level + 1));
    PetscFunctionReturn(0);
}

/* When the rows are not complete, the outcome says why. Collective. */
static PetscErrorCode add_all_rows(MarginProblem *lp, bool *complete)
{
    Task *task = lp->task;
    Partition partition = {.lp = lp,
                           .most_rows = task->group->memory_limit / lp_bytes_per_row((double)task->basis.unknowns)};
    Layout *layouts = NULL;
    bool stop;

    PetscFunctionBeginUser;
    PetscCall(phase_begin(PHASE_ASSEMBLY));
    PetscCall(PetscMalloc1(task->basis.unknowns, &partition.row));
    for (slong index = 0; index < task->conditions.count && !partition.given_up; index++) {
        Condition condition;
        conditions_get(&condition, &task->conditions, index);
        row_maker_init(&partition.maker, &condition, &task->basis, 0, &layouts);
        PetscCall(add_subtree_rows(&partition, 0));
        row_maker_clear(&partition.maker);
        sparse_clear(&partition.seen);
        condition_clear(&condition);
    }
    layouts_destroy(layouts);
    PetscCall(PetscFree(partition.row));
    PetscCall(phase_end(PHASE_ASSEMBLY));

    PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, &partition.given_up, 1, MPI_C_BOOL, MPI_LOR, task->group->comm));
    if (partition.given_up)
        task_conclude(task, NODE_TOO_LARGE, "the partition has more than %.2g rows per rank", partition.most_rows);
    PetscCall(task_must_stop(task, &stop));
    *complete = !stop && !partition.given_up;
    PetscFunctionReturn(0);
}

/* The function meets every row, so its trees close no later than the partition ends. */
static PetscErrorCode prove(Task *task, const Function *function)
{
    Forest forest;
    ForestState state;

    PetscFunctionBeginUser;
    PetscCall(forest_init(&forest, task));
    PetscCall(forest_grow(&forest, function, INFINITY, &state));
    if (state == FOREST_CLOSED)
        PetscCall(forest_certify(&forest, function));
    else if (state != FOREST_ABANDONED)
        task_conclude(task, NODE_FAILED, "the rounded function misses a row");
    forest_clear(&forest);
    PetscFunctionReturn(0);
}

PetscErrorCode lp_solve_uniform(Task *task)
{
    MarginProblem lp;
    MarginSign sign = MARGIN_UNDECIDED;
    Function function;
    bool complete;

    PetscFunctionBeginUser;
    function_init(&function, task->system);
    PetscCall(margin_problem_init(&lp, task));
    PetscCall(add_all_rows(&lp, &complete));
    if (complete)
        PetscCall(margin_problem_solve(&lp, &sign, &function));
    PetscCall(margin_problem_clear(&lp));
    if (sign == MARGIN_POSITIVE)
        PetscCall(prove(task, &function));
    if (sign == MARGIN_ZERO)
        task_conclude(task, NODE_INFEASIBLE, "no function meets every row at this depth");
    function_clear(&function, task->system);
    PetscFunctionReturn(0);
}

PetscErrorCode lp_export(Task *task, FILE *stream, bool *written)
{
    MarginProblem lp;

    PetscFunctionBeginUser;
    PetscCall(margin_problem_init(&lp, task));
    PetscCall(add_all_rows(&lp, written));
    if (*written) {
        PetscCall(conic_problem_assemble(lp.problem));
        PetscCall(conic_write_mps(lp.problem, stream));
    }
    PetscCall(margin_problem_clear(&lp));
    PetscFunctionReturn(0);
}
