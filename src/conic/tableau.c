#include "conic/tableau.h"

/* A pivot is at least this part of the largest candidate. It is low because the margin outweighs the rest of the
 * normalisation by the number of its terms, and solving for the margin would fill every row. */
static const double PIVOT_THRESHOLD = 1e-4;

/* A sum this much smaller than its terms is a zero that rounding has missed. */
static const double CANCELLATION = 1e-13;

static PetscErrorCode append(SparseVector *vector, PetscInt index, double value)
{
    PetscFunctionBeginUser;
    if (vector->count == vector->room) {
        vector->room = 2 * vector->room + 2;
        PetscCall(PetscRealloc((size_t)vector->room * sizeof(PetscInt), &vector->index));
        PetscCall(PetscRealloc((size_t)vector->room * sizeof(double), &vector->value));
    }
    vector->index[vector->count] = index;
    vector->value[vector->count++] = value;
    PetscFunctionReturn(0);
}

static PetscErrorCode clear_vector(SparseVector *vector)
{
    PetscFunctionBeginUser;
    PetscCall(PetscFree(vector->index));
    PetscCall(PetscFree(vector->value));
    PetscFunctionReturn(0);
}

static PetscErrorCode add_entry(Tableau *tableau, PetscInt row, PetscInt variable, double value)
{
    PetscFunctionBeginUser;
    if (value != 0) {
        PetscCall(append(&tableau->rows[row], variable, value));
        PetscCall(append(&tableau->holders[variable], row, 0));
    }
    PetscFunctionReturn(0);
}

static PetscErrorCode add_variable(Tableau *tableau, PetscInt variable, double weight)
{
    const Columns *columns = &tableau->problem->columns;
    PetscFunctionBeginUser;
    for (PetscInt k = columns->start[variable]; k < columns->start[variable + 1]; k++)
        PetscCall(add_entry(tableau, columns->index[k], variable, weight * columns->value[k]));
    PetscCall(add_entry(tableau, tableau->objective, variable, weight * tableau->problem->cost[variable]));
    PetscFunctionReturn(0);
}

PetscErrorCode tableau_init(Tableau *tableau, const ConicProblem *problem)
{
    PetscFunctionBeginUser;
    *tableau = (Tableau){.problem = problem, .one = problem->size, .objective = problem->rows};
    PetscCall(PetscCalloc4(problem->rows + 1, &tableau->rows, problem->size + 1, &tableau->holders, problem->rows + 1,
                           &tableau->pivots, problem->size + 1, &tableau->solved_by));
    for (PetscInt v = 0; v <= problem->size; v++)
        tableau->solved_by[v] = NO_PIVOT;
    for (PetscInt v = 0; v < problem->scalars; v++)
        PetscCall(add_variable(tableau, v, 1));
    for (const Block *block = problem->blocks; block != problem->blocks + problem->block_count; block++)
        for (PetscInt j = 0; j < block->order; j++)
            for (PetscInt i = j; i < block->order; i++)
                PetscCall(add_variable(tableau, block->offset + i + j * block->order, i == j ? 1 : 2));
    for (PetscInt v = problem->cone_size; v < problem->size; v++)
        PetscCall(add_variable(tableau, v, 1));
    for (PetscInt row = 0; row < problem->rows; row++) {
        tableau->pivots[row] = NO_PIVOT;
        PetscCall(add_entry(tableau, row, tableau->one, -problem->rhs[row]));
    }
    PetscFunctionReturn(0);
}

PetscErrorCode tableau_clear(Tableau *tableau)
{
    PetscFunctionBeginUser;
    for (PetscInt row = 0; row <= tableau->objective; row++)
        PetscCall(clear_vector(&tableau->rows[row]));
    for (PetscInt v = 0; v <= tableau->one; v++)
        PetscCall(clear_vector(&tableau->holders[v]));
    PetscCall(PetscFree4(tableau->rows, tableau->holders, tableau->pivots, tableau->solved_by));
    PetscFunctionReturn(0);
}

double tableau_entry(const Tableau *tableau, PetscInt row, PetscInt variable)
{
    const SparseVector *vector = &tableau->rows[row];
    PetscInt place = -1;
    return PetscFindInt(variable, vector->count, vector->index, &place) == 0 && place >= 0 ? vector->value[place] : 0;
}

/* rows[row] += factor * other */
static PetscErrorCode add_multiple(Tableau *tableau, PetscInt row, double factor, const SparseVector *other)
{
    SparseVector old = tableau->rows[row], sum = {0};
    PetscFunctionBeginUser;
    for (PetscInt a = 0, b = 0; a < old.count || b < other->count;) {
        const PetscInt own = a < old.count ? old.index[a] : PETSC_MAX_INT;
        const PetscInt added = b < other->count ? other->index[b] : PETSC_MAX_INT;
        const double x = own <= added ? old.value[a++] : 0, y = added <= own ? factor * other->value[b++] : 0;
        if (added < own)
            PetscCall(append(&tableau->holders[added], row, 0));
        if (fabs(x + y) > CANCELLATION * fabs(x))
            PetscCall(append(&sum, PetscMin(own, added), x + y));
    }
    tableau->rows[row] = sum;
    PetscCall(clear_vector(&old));
    PetscFunctionReturn(0);
}

static PetscErrorCode pivot(Tableau *tableau, PetscInt row, PetscInt variable)
{
    SparseVector *solved = &tableau->rows[row];
    const double divisor = -tableau_entry(tableau, row, variable);
    PetscFunctionBeginUser;
    for (PetscInt k = 0; k < solved->count; k++)
        solved->value[k] /= divisor;
    for (PetscInt k = 0; k < tableau->holders[variable].count; k++) {
        const PetscInt other = tableau->holders[variable].index[k];
        const double factor = tableau_entry(tableau, other, variable);
        if (other != row && factor != 0)
            PetscCall(add_multiple(tableau, other, factor, solved));
    }
    tableau->pivots[row] = variable;
    tableau->solved_by[variable] = row;
    PetscFunctionReturn(0);
}

/* The variable in the fewest rows brings the least fill. One that no other row holds changes no other row, and so is
 * stable however small its entry is. */
static PetscInt choose_variable(const Tableau *tableau, const SparseVector *row)
{
    const PetscInt count = row->count - (row->count > 0 && row->index[row->count - 1] == tableau->one);
    PetscInt best = NO_PIVOT, fewest = PETSC_MAX_INT;
    double largest = 0;
    for (PetscInt k = 0; k < count; k++)
        largest = fmax(largest, fabs(row->value[k]));
    for (PetscInt k = 0; k < count; k++) {
        const PetscInt holders = tableau->holders[row->index[k]].count;
        if (holders <= fewest && (holders == 1 || fabs(row->value[k]) >= PIVOT_THRESHOLD * largest)) {
            best = row->index[k];
            fewest = holders;
        }
    }
    return best;
}

PetscErrorCode tableau_solve_rows(Tableau *tableau)
{
    PetscFunctionBeginUser;
    for (PetscInt row = 0; row < tableau->objective; row++) {
        const PetscInt variable = choose_variable(tableau, &tableau->rows[row]);
        if (variable != NO_PIVOT)
            PetscCall(pivot(tableau, row, variable));
    }
    PetscFunctionReturn(0);
}
