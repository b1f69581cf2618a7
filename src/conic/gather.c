#include "conic/gather.h"

Range cone_variables(const ConicProblem *problem, PetscInt cone)
{
    if (cone < problem->scalars)
        return (Range){cone, cone + 1};
    const Block block = problem->blocks[cone - problem->scalars];
    return (Range){block.offset, block.offset + block.order * block.order};
}

Range cone_entries(const ConicProblem *problem, PetscInt cone)
{
    const Range variables = cone_variables(problem, cone);
    return (Range){problem->columns.start[variables.first], problem->columns.start[variables.end]};
}

PetscErrorCode gatherer_init(Gatherer *gatherer, const ConicProblem *problem, const PetscInt *places)
{
    const PetscInt unknowns = problem->rows + problem->free;
    PetscFunctionBeginUser;
    *gatherer = (Gatherer){.problem = problem, .places = places};
    PetscCall(columns_transpose(&problem->columns, problem->cone_size, problem->rows, &gatherer->free_by_row));
    PetscCall(PetscMalloc3(unknowns + 1, &gatherer->positions, unknowns, &gatherer->found, unknowns, &gatherer->keys));
    for (PetscInt k = 0; k < unknowns; k++)
        gatherer->positions[k] = -1;
    PetscFunctionReturn(0);
}

PetscErrorCode gatherer_clear(Gatherer *gatherer)
{
    PetscFunctionBeginUser;
    PetscCall(columns_clear(&gatherer->free_by_row));
    PetscCall(PetscFree3(gatherer->positions, gatherer->found, gatherer->keys));
    PetscFunctionReturn(0);
}

static void note_unknown(Gatherer *gatherer, PetscInt unknown, Front *front)
{
    if (gatherer->positions[unknown] < 0) {
        gatherer->positions[unknown] = 0;
        gatherer->found[front->size++] = unknown;
    }
}

/* Pivots come first, and among them those with the fewest free variables. */
static PetscErrorCode find_rows(Gatherer *gatherer, PetscInt count, const PetscInt cones[], Front *front)
{
    const PetscInt *start = gatherer->free_by_row.start;
    PetscFunctionBeginUser;
    for (PetscInt c = 0; c < count; c++) {
        const Range entries = cone_entries(gatherer->problem, cones[c]);
        for (PetscInt k = entries.first; k < entries.end; k++)
            note_unknown(gatherer, gatherer->problem->columns.index[k], front);
    }
    for (int i = 0; i < front->size; i++) {
        const PetscInt row = gatherer->found[i];
        const bool pivot = gatherer->places[row] == ELIMINATED;
        gatherer->keys[i] = pivot ? start[row + 1] - start[row] : PETSC_MAX_INT;
        front->coupling_count += pivot ? gatherer->keys[i] : 0;
        front->pivots += pivot;
    }
    PetscCall(PetscIntSortSemiOrderedWithArray(front->size, gatherer->keys, gatherer->found));
    PetscFunctionReturn(0);
}

/* Free variables join in the order in which the pivots meet them. The factor's border is then a staircase, and the
 * zeros below it cost nothing. */
static PetscErrorCode find_unknowns(Gatherer *gatherer, PetscInt count, const PetscInt cones[], Front *front)
{
    const Columns *by_row = &gatherer->free_by_row;
    PetscFunctionBeginUser;
    PetscCall(find_rows(gatherer, count, cones, front));
    PetscCall(PetscMalloc1(front->pivots, &front->reach));
    for (int pivot = 0; pivot < front->pivots; pivot++) {
        for (PetscInt k = by_row->start[gatherer->found[pivot]]; k < by_row->start[gatherer->found[pivot] + 1]; k++)
            note_unknown(gatherer, gatherer->problem->rows + by_row->index[k], front);
        front->reach[pivot] = front->size;
    }
    PetscCall(PetscMalloc1(front->size, &front->unknowns));
    for (int i = 0; i < front->size; i++) {
        front->unknowns[i] = gatherer->found[i];
        gatherer->positions[front->unknowns[i]] = i;
    }
    PetscFunctionReturn(0);
}

static PetscErrorCode gather_couplings(const Gatherer *gatherer, Front *front)
{
    const Columns *by_row = &gatherer->free_by_row;
    PetscInt count = 0;
    PetscFunctionBeginUser;
    PetscCall(PetscMalloc1(front->coupling_count, &front->couplings));
    for (int pivot = 0; pivot < front->pivots; pivot++)
        for (PetscInt k = by_row->start[front->unknowns[pivot]]; k < by_row->start[front->unknowns[pivot] + 1]; k++)
            front->couplings[count++] = (Coupling){
                pivot, (int)gatherer->positions[gatherer->problem->rows + by_row->index[k]], by_row->value[k]};
    PetscFunctionReturn(0);
}

static PetscErrorCode gather_scalar(const Gatherer *gatherer, PetscInt scalar, Front *front)
{
    const Columns *from = &gatherer->problem->columns;
    Columns *to = &front->scalars;
    const PetscInt first = to->start[to->count];
    PetscInt count = from->start[scalar + 1] - from->start[scalar];
    PetscFunctionBeginUser;
    for (PetscInt k = 0; k < count; k++) {
        to->index[first + k] = gatherer->positions[from->index[from->start[scalar] + k]];
        to->value[first + k] = from->value[from->start[scalar] + k];
    }
    PetscCall(column_tidy(&count, to->index + first, to->value + first));
    front->variables[to->count++] = scalar;
    to->start[to->count] = first + count;
    PetscFunctionReturn(0);
}

/* A counting sort of the lower triangle by position: the first pass counts, and the second one places. */
static void gather_block(Gatherer *gatherer, Block block, Front *front)
{
    const Columns *columns = &gatherer->problem->columns;
    const PetscInt first = front->term_count;
    PetscInt *next = gatherer->keys;
    memset(next, 0, (size_t)front->size * sizeof(PetscInt));
    for (int pass = 0; pass < 2; pass++) {
        for (int j = 0; j < block.order; j++)
            for (int i = j; i < block.order; i++) {
                const PetscInt variable = block.offset + i + j * block.order;
                for (PetscInt k = columns->start[variable]; k < columns->start[variable + 1]; k++) {
                    const PetscInt position = gatherer->positions[columns->index[k]], to = next[position]++;
                    if (pass == 1)
                        front->terms[to] = (Term){(int)position, i, j, columns->value[k] / (i == j ? 2 : 1)};
                }
            }
        for (int position = 0; pass == 0 && position < front->size; position++) {
            front->term_count += next[position];
            next[position] = front->term_count - next[position];
        }
    }
    front->pieces[front->piece_count++] = (Piece){block, first, front->term_count};
}

static PetscErrorCode allocate_cones(const ConicProblem *problem, PetscInt count, const PetscInt cones[], Front *front)
{
    PetscInt scalars = 0, scalar_entries = 0, block_entries = 0;
    PetscFunctionBeginUser;
    for (PetscInt c = 0; c < count; c++) {
        const Range entries = cone_entries(problem, cones[c]);
        scalars += cones[c] < problem->scalars;
        *(cones[c] < problem->scalars ? &scalar_entries : &block_entries) += entries.end - entries.first;
    }
    PetscCall(PetscCalloc1(scalars + 1, &front->variables));
    PetscCall(PetscCalloc1(scalars + 1, &front->scalars.start));
    PetscCall(PetscMalloc1(scalar_entries, &front->scalars.index));
    PetscCall(PetscMalloc1(scalar_entries, &front->scalars.value));
    PetscCall(PetscMalloc1(count - scalars, &front->pieces));
    PetscCall(PetscMalloc1(block_entries, &front->terms));
    PetscFunctionReturn(0);
}

PetscErrorCode gather_front(Gatherer *gatherer, PetscInt count, const PetscInt cones[], Front *front)
{
    const ConicProblem *problem = gatherer->problem;
    PetscFunctionBeginUser;
    *front = (Front){.team = team_alone(), .cone_size = problem->cone_size};
    PetscCall(find_unknowns(gatherer, count, cones, front));
    PetscCall(gather_couplings(gatherer, front));
    PetscCall(allocate_cones(problem, count, cones, front));
    for (PetscInt c = 0; c < count; c++) {
        if (cones[c] < problem->scalars)
            PetscCall(gather_scalar(gatherer, cones[c], front));
        else
            gather_block(gatherer, problem->blocks[cones[c] - problem->scalars], front);
    }
    for (int i = 0; i < front->size; i++)
        gatherer->positions[front->unknowns[i]] = -1;
    PetscFunctionReturn(0);
}

PetscErrorCode gather_whole_problem(const ConicProblem *problem, Front *front)
{
    PetscFunctionBeginUser;
    *front = (Front){.team = team_alone(), .size = (int)problem->rows, .scalars = problem->columns};
    front->scalars.count = problem->scalars;
    PetscCall(PetscMalloc1(front->size, &front->unknowns));
    for (int i = 0; i < front->size; i++)
        front->unknowns[i] = i;
    PetscFunctionReturn(0);
}
