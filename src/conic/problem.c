#include "conic/problem.h"

#include "conic/data.h"

/* An entry of a block, or of the column of free variable i. */
typedef struct {
    PetscInt row, block, i, j;
    double value;
} Addition;

enum { NO_BLOCK = -1 };

struct Additions {
    Addition *entries;
    size_t count;
    size_t entry_room, rhs_room, block_room, cost_room, start_room, index_room, value_room;
};

static PetscErrorCode reserve(void *array, size_t *room, size_t count, size_t item_size)
{
    PetscFunctionBeginUser;
    if (count > *room) {
        *room = PetscMax(count, 2 * *room + 16);
        PetscCall(PetscRealloc(*room * item_size, array));
    }
    PetscFunctionReturn(0);
}

static PetscErrorCode reserve_columns(ConicProblem *problem, size_t columns, size_t entries)
{
    Additions *additions = problem->additions;
    PetscFunctionBeginUser;
    PetscCheck(columns < PETSC_MAX_INT && entries < PETSC_MAX_INT, PETSC_COMM_SELF, PETSC_ERR_MEM,
               "%zu variables with %zu entries are too many for one rank", columns, entries);
    PetscCall(reserve(&problem->cost, &additions->cost_room, columns + 1, sizeof(double)));
    PetscCall(reserve(&problem->columns.start, &additions->start_room, columns + 1, sizeof(PetscInt)));
    PetscCall(reserve(&problem->columns.index, &additions->index_room, entries + 1, sizeof(PetscInt)));
    PetscCall(reserve(&problem->columns.value, &additions->value_room, entries + 1, sizeof(double)));
    PetscFunctionReturn(0);
}

#define CHECK_OPEN(problem)                                                                                            \
    PetscCheck((problem)->additions, PETSC_COMM_SELF, PETSC_ERR_ORDER, "the conic problem is already assembled")

#define CHECK_RANGE(what, number, first, end)                                                                          \
    PetscCheck((number) >= (first) && (number) < (end), PETSC_COMM_SELF, PETSC_ERR_ARG_OUTOFRANGE,                     \
               "there is no " what " %" PetscInt_FMT, number)

PetscErrorCode conic_problem_create(MPI_Comm comm, PetscInt shared_rows, PetscInt shared_free, ConicProblem **problem)
{
    PetscInt first;
    PetscFunctionBeginUser;
    PetscCall(PetscNew(problem));
    ConicProblem *created = *problem;
    *created = (ConicProblem){.comm = comm, .shared_rows = shared_rows, .shared_free = shared_free};
    PetscCallMPI(MPI_Comm_rank(comm, &created->rank));
    PetscCallMPI(MPI_Comm_size(comm, &created->ranks));
    PetscCall(PetscNew(&created->additions));
    PetscCall(reserve_columns(created, 0, 0));
    created->columns.start[0] = 0;
    PetscCall(conic_add_rows(created, shared_rows, &first));
    PetscCall(conic_add_free(created, shared_free, &first));
    PetscFunctionReturn(0);
}

static PetscErrorCode drop_additions(ConicProblem *problem)
{
    PetscFunctionBeginUser;
    if (problem->additions)
        PetscCall(PetscFree(problem->additions->entries));
    PetscCall(PetscFree(problem->additions));
    PetscFunctionReturn(0);
}

PetscErrorCode conic_problem_destroy(ConicProblem **problem)
{
    ConicProblem *old = *problem;
    PetscFunctionBeginUser;
    if (!old)
        PetscFunctionReturn(0);
    PetscCall(drop_additions(old));
    PetscCall(MatDestroy(&old->transposed));
    PetscCall(VecDestroy(&old->variable_view));
    PetscCall(VecDestroy(&old->row_view));
    PetscCall(PetscFree(old->no_entries));
    PetscCall(columns_clear(&old->columns));
    PetscCall(PetscFree(old->blocks));
    PetscCall(PetscFree(old->cost));
    PetscCall(PetscFree(old->rhs));
    PetscCall(PetscFree(*problem));
    PetscFunctionReturn(0);
}

PetscErrorCode conic_add_rows(ConicProblem *problem, PetscInt count, PetscInt *first)
{
    PetscFunctionBeginUser;
    CHECK_OPEN(problem);
    CHECK_RANGE("room for a row count of", count, 0, PETSC_MAX_INT - problem->rows);
    *first = problem->rows;
    problem->rows += count;
    PetscCall(reserve(&problem->rhs, &problem->additions->rhs_room, (size_t)problem->rows + 1, sizeof(double)));
    PetscCall(PetscArrayzero(problem->rhs + *first, count));
    PetscFunctionReturn(0);
}

PetscErrorCode conic_add_free(ConicProblem *problem, PetscInt count, PetscInt *first)
{
    PetscFunctionBeginUser;
    CHECK_OPEN(problem);
    CHECK_RANGE("room for a variable count of", count, 0, PETSC_MAX_INT - problem->free);
    *first = problem->free;
    problem->free += count;
    PetscFunctionReturn(0);
}

PetscErrorCode conic_add_rhs(ConicProblem *problem, PetscInt row, double value)
{
    PetscFunctionBeginUser;
    CHECK_OPEN(problem);
    CHECK_RANGE("row", row, 0, problem->rows);
    problem->rhs[row] += value;
    PetscFunctionReturn(0);
}

static PetscErrorCode add_entry(ConicProblem *problem, Addition entry)
{
    Additions *additions = problem->additions;
    PetscFunctionBeginUser;
    CHECK_OPEN(problem);
    CHECK_RANGE("row", entry.row, CONIC_COST, problem->rows);
    PetscCall(reserve(&additions->entries, &additions->entry_room, additions->count + 1, sizeof(Addition)));
    additions->entries[additions->count++] = entry;
    PetscFunctionReturn(0);
}

PetscErrorCode conic_add_free_entry(ConicProblem *problem, PetscInt row, PetscInt variable, double value)
{
    PetscFunctionBeginUser;
    CHECK_RANGE("free variable", variable, 0, problem->free);
    PetscCall(add_entry(problem, (Addition){row, NO_BLOCK, variable, 0, value}));
    PetscFunctionReturn(0);
}

PetscErrorCode conic_add_scalar(ConicProblem *problem, double cost, PetscInt count, const PetscInt rows[],
                                const double values[], PetscInt *scalar)
{
    Columns *columns = &problem->columns;
    PetscFunctionBeginUser;
    CHECK_OPEN(problem);
    const PetscInt first = columns->start[problem->scalars];
    PetscCall(reserve_columns(problem, (size_t)problem->scalars + 1, (size_t)first + (size_t)count));
    for (PetscInt k = 0; k < count; k++) {
        CHECK_RANGE("row", rows[k], 0, problem->rows);
        columns->index[first + k] = rows[k];
        columns->value[first + k] = values[k];
    }
    PetscCall(column_tidy(&count, columns->index + first, columns->value + first));
    if (scalar)
        *scalar = problem->scalars;
    problem->cost[problem->scalars++] = cost;
    columns->start[problem->scalars] = first + count;
    PetscFunctionReturn(0);
}

PetscErrorCode conic_add_block(ConicProblem *problem, PetscInt order, PetscInt *block)
{
    PetscFunctionBeginUser;
    CHECK_OPEN(problem);
    CHECK_RANGE("block of order", order, 1, PETSC_MAX_INT);
    *block = problem->block_count++;
    PetscCall(reserve(&problem->blocks, &problem->additions->block_room, (size_t)problem->block_count, sizeof(Block)));
    problem->blocks[*block].order = order;
    problem->largest_order = PetscMax(problem->largest_order, order);
    PetscFunctionReturn(0);
}

PetscErrorCode conic_add_block_entry(ConicProblem *problem, PetscInt row, PetscInt block, PetscInt i, PetscInt j,
                                     double value)
{
    PetscFunctionBeginUser;
    CHECK_RANGE("block", block, 0, problem->block_count);
    CHECK_RANGE("block row", i, 0, problem->blocks[block].order);
    CHECK_RANGE("block column", j, 0, problem->blocks[block].order);
    PetscCall(add_entry(problem, (Addition){row, block, i, j, value}));
    PetscFunctionReturn(0);
}

/* Gives each block and free variable its place in the vector, with an empty column and no cost. */
static PetscErrorCode lay_out_variables(ConicProblem *problem)
{
    const PetscInt scalars = problem->scalars;
    size_t size = (size_t)scalars;
    PetscFunctionBeginUser;
    for (Block *block = problem->blocks; block != problem->blocks + problem->block_count; block++) {
        block->offset = (PetscInt)size;
        size += (size_t)block->order * (size_t)block->order;
    }
    size += (size_t)problem->free;
    PetscCall(reserve_columns(problem, size, (size_t)problem->columns.start[scalars] + 2 * problem->additions->count));
    problem->size = problem->columns.count = (PetscInt)size;
    problem->cone_size = problem->size - problem->free;
    PetscCall(PetscArrayzero(problem->cost + scalars, problem->size - scalars));
    PetscCall(PetscArrayzero(problem->columns.start + scalars + 1, problem->size - scalars));
    PetscFunctionReturn(0);
}

/* The one or two variables that an entry multiplies. */
static int variables_of(const ConicProblem *problem, const Addition *entry, PetscInt variables[2])
{
    if (entry->block == NO_BLOCK) {
        variables[0] = problem->cone_size + entry->i;
        return 1;
    }
    const Block block = problem->blocks[entry->block];
    variables[0] = block.offset + entry->i + entry->j * block.order;
    variables[1] = block.offset + entry->j + entry->i * block.order;
    return entry->i == entry->j ? 1 : 2;
}

/* A counting sort. It leaves the end of column v in start[v + 1]. */
static void sort_additions_into_columns(ConicProblem *problem)
{
    const Addition *entries = problem->additions->entries;
    PetscInt *next = problem->columns.start + 1;
    PetscInt variables[2];
    for (size_t e = 0; e < problem->additions->count; e++)
        for (int k = variables_of(problem, &entries[e], variables); k-- > 0;)
            next[variables[k]] += entries[e].row != CONIC_COST;
    for (PetscInt v = problem->scalars, total = problem->columns.start[v]; v < problem->size; v++) {
        total += next[v];
        next[v] = total - next[v];
    }
    for (size_t e = 0; e < problem->additions->count; e++)
        for (int k = variables_of(problem, &entries[e], variables); k-- > 0;) {
            if (entries[e].row == CONIC_COST) {
                problem->cost[variables[k]] += entries[e].value;
                continue;
            }
            problem->columns.index[next[variables[k]]] = entries[e].row;
            problem->columns.value[next[variables[k]]++] = entries[e].value;
        }
}

PetscErrorCode conic_problem_assemble(ConicProblem *problem)
{
    PetscFunctionBeginUser;
    CHECK_OPEN(problem);
    PetscCall(lay_out_variables(problem));
    sort_additions_into_columns(problem);
    PetscCall(columns_tidy(&problem->columns, problem->scalars));
    PetscCall(drop_additions(problem));
    PetscCall(problem_combine(problem, MPI_SUM, problem->shared_rows, problem->rhs));
    PetscCall(problem_combine(problem, MPI_SUM, problem->shared_free, problem->cost + problem->cone_size));
    PetscCall(problem_create_matrix(problem));
    PetscFunctionReturn(0);
}
