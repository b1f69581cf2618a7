#include "conic/reduced.h"

#include "conic/mumps.h"

/* A corner this small, with no arrow on it, is factored on its rank alone: MUMPS's messages would cost more than it. */
enum { SMALL_CORNER = 500 };

/* The upper triangle is a list of slots, and slots with the same coordinates add up. First come the diagonal and the
 * entries of B in private rows of the matrix, then the fronts' private rows, then the shared corner by rows. */
struct Reduced {
    const ConicProblem *problem;
    const Partition *partition;
    PetscMPIInt last_rank;
    PetscInt first_row, first_shared; /* in the global numbering */
    size_t next_slot, corner_slot, corner_size;
    double *values;
    PetscInt *slot_rows, *slot_columns; /* only while the pattern is being listed */
    double *packed;                     /* a right-hand side, by place */
    Mat matrix;
    Mumps mumps;
};

static PetscInt global_index(const Reduced *reduced, PetscInt place)
{
    const PetscInt shared = place - reduced->partition->private_count;
    return shared < 0 ? reduced->first_row + place : reduced->first_shared + shared;
}

/* Where the corner's row of this place would have the entry of place 0. */
static ptrdiff_t corner_row(const Reduced *reduced, PetscInt place)
{
    const ptrdiff_t first = reduced->partition->private_count, row = place - first;
    return (ptrdiff_t)reduced->corner_slot + row * reduced->partition->shared_count - row * (row + 1) / 2 - first;
}

/* With neither values nor coordinates to fill, this only counts the slots. */
static inline void put(Reduced *reduced, PetscInt place, PetscInt other_place, double value)
{
    const PetscInt row = PetscMin(place, other_place), column = PetscMax(place, other_place);
    if (row >= reduced->partition->private_count) {
        if (reduced->values)
            reduced->values[corner_row(reduced, row) + column] += value;
        return;
    }
    if (reduced->values)
        reduced->values[reduced->next_slot] = value;
    if (reduced->slot_rows) {
        reduced->slot_rows[reduced->next_slot] = global_index(reduced, row);
        reduced->slot_columns[reduced->next_slot] = global_index(reduced, column);
    }
    reduced->next_slot++;
}

void reduced_reset(Reduced *reduced, double shift)
{
    const ConicProblem *problem = reduced->problem;
    const Columns *columns = &problem->columns;
    const PetscInt *places = reduced->partition->places;
    reduced->next_slot = 0;
    if (reduced->values)
        memset(reduced->values + reduced->corner_slot, 0, reduced->corner_size * sizeof(double));
    for (PetscInt k = 0; k < problem->rows + problem->free; k++)
        if (places[k] != ELIMINATED)
            put(reduced, places[k], places[k], k < problem->rows ? shift : -shift);
    for (PetscInt v = problem->cone_size; v < problem->size; v++)
        for (PetscInt k = columns->start[v]; k < columns->start[v + 1]; k++) {
            const PetscInt row = places[columns->index[k]], column = places[problem->rows + v - problem->cone_size];
            if (row != ELIMINATED)
                put(reduced, row, column, columns->value[k]);
        }
}

void reduced_add(Reduced *reduced, const Front *front, const double *border)
{
    const PetscInt *places = reduced->partition->places, *unknowns = front->unknowns + front->pivots;
    const size_t order = (size_t)(front->size - front->pivots);
    for (size_t j = 0; j < order; j++)
        for (size_t i = j; i < order; i++)
            put(reduced, places[unknowns[j]], places[unknowns[i]], border ? border[i + j * order] : 0);
}

static void walk_private_slots(Reduced *reduced)
{
    reduced_reset(reduced, 0);
    for (PetscInt f = 0; f < reduced->partition->front_count; f++) {
        const Front *front = &reduced->partition->fronts[f];
        if (front->team.rank == front->team.owner)
            reduced_add(reduced, front, NULL);
    }
}

static PetscErrorCode set_pattern(Reduced *reduced)
{
    const PetscInt shared = reduced->partition->shared_count;
    const bool has_corner = reduced->problem->rank == reduced->last_rank;
    PetscFunctionBeginUser;
    walk_private_slots(reduced);
    reduced->corner_slot = reduced->next_slot;
    reduced->corner_size = (size_t)shared * (size_t)(shared + 1) / 2;
    const size_t slots = reduced->corner_slot + (has_corner ? reduced->corner_size : 0);
    double most = (double)(reduced->corner_slot + reduced->corner_size);
    PetscCall(problem_combine(reduced->problem, MPI_MAX, 1, &most));
    PetscCheck(most < PETSC_MAX_INT, reduced->problem->comm, PETSC_ERR_MEM,
               "the Newton matrix has %.2g entries on a rank, more than PETSc's indices can count", most);
    PetscCall(PetscMalloc2(slots + 1, &reduced->slot_rows, slots + 1, &reduced->slot_columns));
    walk_private_slots(reduced);
    for (PetscInt row = 0; has_corner && row < shared; row++)
        for (PetscInt column = row; column < shared; column++) {
            reduced->slot_rows[reduced->next_slot] = reduced->first_shared + row;
            reduced->slot_columns[reduced->next_slot++] = reduced->first_shared + column;
        }
    PetscCall(MatSetPreallocationCOO(reduced->matrix, (PetscCount)slots, reduced->slot_rows, reduced->slot_columns));
    PetscCall(PetscFree2(reduced->slot_rows, reduced->slot_columns));
    reduced->slot_rows = NULL;
    PetscCall(PetscMalloc1(reduced->corner_slot + reduced->corner_size + 1, &reduced->values));
    PetscFunctionReturn(0);
}

PetscErrorCode reduced_create(const ConicProblem *problem, const Partition *partition, Reduced **reduced)
{
    PetscInt size;
    double free = (double)problem->free;
    PetscFunctionBeginUser;
    PetscCall(PetscNew(reduced));
    Reduced *created = *reduced;
    *created = (Reduced){.problem = problem, .partition = partition, .last_rank = problem->ranks - 1};
    const PetscInt rows =
        partition->private_count + (problem->rank == created->last_rank ? partition->shared_count : 0);
    PetscCallMPI(MPI_Scan(&rows, &created->first_row, 1, MPIU_INT, MPI_SUM, problem->comm));
    PetscCallMPI(MPI_Allreduce(&rows, &size, 1, MPIU_INT, MPI_SUM, problem->comm));
    created->first_row -= rows;
    created->first_shared = size - partition->shared_count;
    PetscCall(PetscMalloc1(partition->private_count + partition->shared_count + 1, &created->packed));
    const bool alone = size == partition->shared_count && size <= SMALL_CORNER;
    PetscCall(MatCreate(alone ? PETSC_COMM_SELF : problem->comm, &created->matrix));
    PetscCall(MatSetSizes(created->matrix, rows, rows, PETSC_DETERMINE, PETSC_DETERMINE));
    PetscCall(MatSetType(created->matrix, MATAIJ));
    PetscCall(set_pattern(created));
    PetscCall(problem_combine(problem, MPI_MAX, 1, &free));
    PetscCall(mumps_init(&created->mumps, created->matrix, free == 0));
    PetscFunctionReturn(0);
}

PetscErrorCode reduced_destroy(Reduced **reduced)
{
    PetscFunctionBeginUser;
    if (!*reduced)
        PetscFunctionReturn(0);
    PetscCall(mumps_clear(&(*reduced)->mumps));
    PetscCall(MatDestroy(&(*reduced)->matrix));
    PetscCall(PetscFree((*reduced)->values));
    PetscCall(PetscFree((*reduced)->packed));
    PetscCall(PetscFree(*reduced));
    PetscFunctionReturn(0);
}

PetscErrorCode reduced_factor(Reduced *reduced, bool *factored)
{
    const Team team = team_of(reduced->problem, reduced->last_rank);
    PetscFunctionBeginUser;
    PetscCall(team_sum(&team, team.owner, reduced->corner_size, reduced->values + reduced->corner_slot));
    PetscCall(MatSetValuesCOO(reduced->matrix, reduced->values, INSERT_VALUES));
    PetscCall(mumps_factor(&reduced->mumps, factored));
    double success = *factored;
    PetscCall(team_spread(&team, team.owner, 1, &success));
    *factored = success > 0;
    PetscFunctionReturn(0);
}

PetscErrorCode reduced_solve(Reduced *reduced, double *vector)
{
    const Partition *partition = reduced->partition;
    const Team team = team_of(reduced->problem, reduced->last_rank);
    const PetscInt unknowns = reduced->problem->rows + reduced->problem->free;
    double *shared = reduced->packed + partition->private_count;
    PetscFunctionBeginUser;
    for (PetscInt k = 0; k < unknowns; k++)
        if (partition->places[k] != ELIMINATED)
            reduced->packed[partition->places[k]] = vector[k];
    PetscCall(team_sum(&team, team.owner, partition->shared_count, shared));
    PetscCall(mumps_solve(&reduced->mumps, reduced->packed));
    PetscCall(team_spread(&team, team.owner, (int)partition->shared_count, shared));
    for (PetscInt k = 0; k < unknowns; k++)
        if (partition->places[k] != ELIMINATED)
            vector[k] = reduced->packed[partition->places[k]];
    PetscFunctionReturn(0);
}
