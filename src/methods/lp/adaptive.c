#include "methods/lp/lp.h"

#include "methods/lp/forest.h"
#include "methods/lp/margin.h"
#include "parallel/phases.h"

enum { MAX_ROUNDS = 500 };

/* This rank's rows, one after the other. */
typedef struct {
    slong count;
    slong capacity;
    double *values;
} RowList;

typedef struct {
    Task *task;
    Forest forest;
    RowList point_rows; /* every V must meet these */
    RowList cell_rows;  /* these are owed to the depth limit */
    bool has_cell_rows; /* on any rank */
    Function function;
} Refinement;

static void add_row(RowList *rows, RowMaker *maker, const double *points)
{
    if (rows->count == rows->capacity) {
        rows->capacity = 2 * rows->capacity + 16;
        rows->values = flint_realloc(rows->values, rows->capacity * maker->unknowns * sizeof(double));
    }
    row_at_tuple(rows->values + rows->count++ * maker->unknowns, maker, points);
}

static void add_corner_rows(RowList *rows, RowMaker *maker)
{
    const Descent *descent = &maker->descent;
    const Cell *root = descent->cells[0];
    double points[descent->layout->degree * descent->vertices];
    for (slong vertex = 0; vertex < descent->vertices && cell_dropping_guard(descent, root) < 0; vertex++)
        if (cell_vertex_meets_guards(descent, root, vertex)) {
            tuple_of_coefficient(points, descent, root, descent->layout->corners[vertex]);
            add_row(rows, maker, points);
        }
}

/* Open cells may close once the violated points are mended, so they wait until there are none. */
static PetscErrorCode add_violated_rows(Refinement *refinement, ForestState state)
{
    const bool points = state == FOREST_VIOLATED;
    const Forest *forest = &refinement->forest;

    PetscFunctionBeginUser;
    PetscCall(phase_begin(PHASE_ASSEMBLY));
    for (slong i = 0; i < refinement->task->owned_count; i++)
        for (int f = 0; f < forest->trees[i].finding_count; f++)
            if (forest->trees[i].findings[f].is_point == points)
                add_row(points ? &refinement->point_rows : &refinement->cell_rows, forest->makers + i,
                        forest->trees[i].findings[f].points);
    refinement->has_cell_rows = refinement->has_cell_rows || !points;
    PetscCall(phase_end(PHASE_ASSEMBLY));
    PetscFunctionReturn(0);
}

static PetscErrorCode maximise_margin(Refinement *refinement, bool with_cell_rows, MarginSign *sign)
{
    const RowList *lists[] = {&refinement->point_rows, &refinement->cell_rows};
    MarginProblem lp;

    PetscFunctionBeginUser;
    PetscCall(margin_problem_init(&lp, refinement->task));
    for (int list = 0; list <= with_cell_rows; list++)
        for (slong row = 0; row < lists[list]->count; row++)
            PetscCall(margin_problem_add(&lp, lists[list]->values + row * refinement->task->basis.unknowns));
    PetscCall(margin_problem_solve(&lp, sign, &refinement->function));
    PetscCall(margin_problem_clear(&lp));
    PetscFunctionReturn(0);
}

/* Tells a depth that is too small from an r and degree that have no function at all. */
static PetscErrorCode explain_no_margin(Refinement *refinement)
{
    Task *task = refinement->task;
    const Outcome found = *task->outcome;
    MarginSign sign = MARGIN_ZERO;

    PetscFunctionBeginUser;
    if (refinement->has_cell_rows)
        PetscCall(maximise_margin(refinement, false, &sign));
    *task->outcome = found;
    if (sign == MARGIN_ZERO)
        task_conclude(task, NODE_RULED_OUT, "no function meets the conditions even at sample points");
    else
        task_conclude(task, NODE_INFEASIBLE, "cells stay open at this depth");
    PetscFunctionReturn(0);
}

/* Alternates between the LP and the bisection trees until h is proved or no h is left. */
static PetscErrorCode refine(Refinement *refinement)
{
    MarginSign sign;
    ForestState state;

    PetscFunctionBeginUser;
    for (int round = 0; round < MAX_ROUNDS; round++) {
        PetscCall(maximise_margin(refinement, true, &sign));
        if (sign == MARGIN_ZERO)
            PetscCall(explain_no_margin(refinement));
        if (sign != MARGIN_POSITIVE)
            PetscFunctionReturn(0);
        PetscCall(forest_grow(&refinement->forest, &refinement->function, INFINITY, &state));
        PetscCall(PetscInfo(NULL, "round %d: %lld rows, margin %.2e, %lld cells\n", round,
                            refinement->task->outcome->rows, refinement->task->outcome->margin,
                            refinement->task->outcome->cells));
        if (state == FOREST_CLOSED)
            PetscCall(forest_certify(&refinement->forest, &refinement->function));
        if (state == FOREST_CLOSED || state == FOREST_ABANDONED)
            PetscFunctionReturn(0);
        PetscCall(add_violated_rows(refinement, state));
    }
    task_conclude(refinement->task, NODE_FAILED, "the rows did not settle in %d rounds", MAX_ROUNDS);
    PetscFunctionReturn(0);
}

PetscErrorCode lp_solve_adaptive(Task *task)
{
    Refinement refinement = {.task = task};

    PetscFunctionBeginUser;
    PetscCall(forest_init(&refinement.forest, task));
    function_init(&refinement.function, task->system);
    for (slong i = 0; i < task->owned_count; i++)
        add_corner_rows(&refinement.point_rows, refinement.forest.makers + i);
    PetscCall(refine(&refinement));
    function_clear(&refinement.function, task->system);
    flint_free(refinement.point_rows.values);
    flint_free(refinement.cell_rows.values);
    forest_clear(&refinement.forest);
    PetscFunctionReturn(0);
}
