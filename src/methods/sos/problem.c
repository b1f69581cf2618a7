#include "methods/sos/problem.h"

#include "parallel/phases.h"

enum { ROW_OF_ANCHOR, ROW_OF_CAP, SHARED_ROWS };

/* One condition on its way into the problem. */
typedef struct {
    ConicProblem *problem;
    Ansatz *ansatz;
    PetscInt first_row;
    PetscInt trace_row; /* or -1 */
    PetscInt *rows;     /* room for one column */
    double *values;
    long long unknowns;
} Writer;

/* Sets the writer's column to the rows of a monomial times a polynomial, and returns their number. */
static PetscInt set_column(Writer *writer, uint64_t key, const Sparse *factor)
{
    PetscInt count = 0;
    for (int t = 0; t < factor->count; t++) {
        const int row = ansatz_row(writer->ansatz, key + factor->keys[t]);
        if (row >= 0) {
            writer->rows[count] = writer->first_row + row;
            writer->values[count++] = factor->values[t];
        }
    }
    return count;
}

static PetscInt set_entry_column(Writer *writer, const Block *block, int i, int j, const Sparse *product)
{
    PetscInt count = set_column(writer, block_key(writer->ansatz, block, i, j), product);
    if (i == j && writer->trace_row >= 0) {
        writer->rows[count] = writer->trace_row;
        writer->values[count++] = 1;
    }
    return count;
}

static PetscErrorCode write_block(Writer *writer, Block *block, const Sparse *product)
{
    PetscInt number;

    PetscFunctionBeginUser;
    if (block->order == 1) {
        const PetscInt count = set_entry_column(writer, block, 0, 0, product);
        PetscCall(conic_add_scalar(writer->problem, 0, count, writer->rows, writer->values, &number));
    } else {
        PetscCall(conic_add_block(writer->problem, block->order, &number));
    }
    for (int i = 0; i < block->order && block->order > 1; i++)
        for (int j = 0; j <= i; j++)
            for (PetscInt t = set_entry_column(writer, block, i, j, product) - 1; t >= 0; t--)
                PetscCall(conic_add_block_entry(writer->problem, writer->rows[t], number, i, j, writer->values[t]));
    block->variable = (int)number;
    writer->unknowns += block->order * (block->order + 1) / 2;
    PetscFunctionReturn(0);
}

static PetscErrorCode write_sums(Writer *writer)
{
    const Ansatz *ansatz = writer->ansatz;

    PetscFunctionBeginUser;
    for (const Sum *sum = ansatz->sums; sum < ansatz->sums + ansatz->sum_count; sum++)
        for (slong b = sum->first_block; b < sum->end_block; b++)
            PetscCall(write_block(writer, ansatz->blocks + b, &sum->product.terms));
    PetscFunctionReturn(0);
}

static PetscErrorCode write_multiplier(Writer *writer, Multiplier *multiplier)
{
    const Sparse *equality = &multiplier->equality.terms;
    const PetscInt count = (PetscInt)multiplier->span->monomials.count;
    PetscInt first;

    PetscFunctionBeginUser;
    PetscCall(conic_add_free(writer->problem, count, &first));
    multiplier->first_variable = (int)first;
    writer->unknowns += count;
    for (PetscInt i = 0; i < count; i++)
        for (PetscInt t = set_column(writer, multiplier->span->keys[i], equality) - 1; t >= 0; t--)
            PetscCall(conic_add_free_entry(writer->problem, writer->rows[t], first + i, writer->values[t]));
    PetscFunctionReturn(0);
}

static PetscErrorCode write_form_and_margin(Writer *writer, PetscInt margin)
{
    const Ansatz *ansatz = writer->ansatz;
    double trace = 0;

    PetscFunctionBeginUser;
    for (const MapEntry *entry = ansatz->form.entries; entry < ansatz->form.entries + ansatz->form.count; entry++)
        PetscCall(
            conic_add_free_entry(writer->problem, writer->first_row + entry->monomial, entry->unknown, -entry->value));
    for (int row = 0; row < ansatz->rows.count; row++)
        if (ansatz->homes[row].i == ansatz->homes[row].j) {
            PetscCall(conic_add_free_entry(writer->problem, writer->first_row + row, margin, 1));
            trace++;
        }
    if (writer->trace_row >= 0) {
        PetscCall(conic_add_free_entry(writer->problem, writer->trace_row, margin, trace));
        PetscCall(conic_add_rhs(writer->problem, writer->trace_row, trace));
    }
    PetscFunctionReturn(0);
}

/* Adds its rows and unknowns to the two sizes. */
static PetscErrorCode write_condition(SosProblem *sos, Ansatz *ansatz, bool normalised, long long sizes[2])
{
    Writer writer = {.problem = sos->problem, .ansatz = ansatz, .trace_row = -1};
    const PetscInt rows = ansatz->rows.count;

    PetscFunctionBeginUser;
    PetscCall(conic_add_rows(sos->problem, rows + normalised, &writer.first_row));
    if (normalised)
        writer.trace_row = writer.first_row + rows;
    PetscCall(PetscMalloc2(rows + 1, &writer.rows, rows + 1, &writer.values));
    PetscCall(write_sums(&writer));
    for (slong e = 0; e < ansatz->condition->equality_count; e++)
        if (ansatz->multipliers[e].span)
            PetscCall(write_multiplier(&writer, ansatz->multipliers + e));
    PetscCall(PetscFree2(writer.rows, writer.values));
    PetscCall(write_form_and_margin(&writer, (PetscInt)sos->task->basis.unknowns));
    sizes[0] += rows + normalised;
    sizes[1] += writer.unknowns;
    PetscFunctionReturn(0);
}

static PetscErrorCode write_anchor(SosProblem *sos)
{
    const Basis *basis = &sos->task->basis;
    const PetscInt margin = (PetscInt)basis->unknowns, cap = ROW_OF_CAP;
    const double one = 1;

    PetscFunctionBeginUser;
    PetscCall(PetscMalloc1(basis->unknowns, &sos->anchor_row));
    basis_evaluate(sos->anchor_row, basis, sos->task->anchor);
    for (PetscInt j = 0; j < basis->unknowns; j++)
        PetscCall(conic_add_free_entry(sos->problem, ROW_OF_ANCHOR, j, sos->anchor_row[j]));
    PetscCall(conic_add_rhs(sos->problem, ROW_OF_ANCHOR, -1));
    PetscCall(conic_add_free_entry(sos->problem, cap, margin, 1));
    PetscCall(conic_add_scalar(sos->problem, 0, 1, &cap, &one, NULL));
    PetscCall(conic_add_rhs(sos->problem, cap, 1));
    PetscFunctionReturn(0);
}

PetscErrorCode sos_problem_init(SosProblem *sos, Task *task)
{
    const PetscInt margin = (PetscInt)task->basis.unknowns, shared_rows = task->anchor ? SHARED_ROWS : 0;
    long long sizes[2] = {0};

    PetscFunctionBeginUser;
    PetscCall(phase_begin(PHASE_ASSEMBLY));
    *sos = (SosProblem){.task = task};
    PetscCall(PetscCalloc1(task->owned_count, &sos->ansatzes));
    PetscCall(conic_problem_create(task->group->comm, shared_rows, margin + 1, &sos->problem));
    if (task->rank == 0)
        PetscCall(conic_add_free_entry(sos->problem, CONIC_COST, margin, -1));
    if (task->rank == 0 && task->anchor)
        PetscCall(write_anchor(sos));
    for (slong i = 0; i < task->owned_count && !group_must_stop(task->group); i++) {
        if (condition_is_void(task->built + i))
            continue;
        ansatz_init(sos->ansatzes + i, task->built + i, &task->basis, task->node->depth);
        PetscCall(write_condition(sos, sos->ansatzes + i, task->owned[i] == 0 && !task->anchor, sizes));
    }
    PetscCall(conic_problem_assemble(sos->problem));
    PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, sizes, 2, MPI_LONG_LONG, MPI_SUM, task->group->comm));
    task->outcome->rows = sizes[0] + shared_rows;
    task->outcome->unknowns = sizes[1] + margin + 1;
    PetscCall(phase_end(PHASE_ASSEMBLY));
    PetscFunctionReturn(0);
}

PetscErrorCode sos_problem_clear(SosProblem *sos)
{
    PetscFunctionBeginUser;
    for (slong i = 0; i < sos->task->owned_count; i++)
        if (sos->ansatzes[i].condition)
            ansatz_clear(sos->ansatzes + i);
    PetscCall(PetscFree(sos->ansatzes));
    PetscCall(PetscFree(sos->anchor_row));
    PetscCall(conic_problem_destroy(&sos->problem));
    PetscFunctionReturn(0);
}
