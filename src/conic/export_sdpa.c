/* SDPA's dual has no free variables, and solvers fail when those are split in two. So the problem goes to SDPA's
 * primal: every row is solved for a variable, and the other variables are the file's x. This also keeps an arrow
 * sparse, which solving for the free variables would not. */
#include "conic/export.h"

#include "conic/tableau.h"

/* Where a cone variable is in the file, counted from 1. */
typedef struct {
    PetscInt block, i, j;
} Place;

typedef struct {
    Tableau tableau;
    FILE *stream;
    Place *places;  /* block 0 for a variable that has none */
    PetscInt extra; /* places that follow the scalars in their diagonal block, which is the last */
} Writer;

static Place diagonal_place(const Writer *writer, PetscInt index)
{
    return (Place){writer->tableau.problem->block_count + 1, index + 1, index + 1};
}

static Place extra_place(const Writer *writer, PetscInt index)
{
    return diagonal_place(writer, writer->tableau.problem->scalars + index);
}

static void find_places(Writer *writer)
{
    const ConicProblem *problem = writer->tableau.problem;
    for (PetscInt v = 0; v < problem->scalars; v++)
        writer->places[v] = diagonal_place(writer, v);
    for (PetscInt b = 0; b < problem->block_count; b++)
        for (PetscInt j = 0, order = problem->blocks[b].order; j < order; j++)
            for (PetscInt i = j; i < order; i++)
                writer->places[problem->blocks[b].offset + i + j * order] = (Place){b + 1, j + 1, i + 1};
}

static void write_sizes(const Writer *writer, PetscInt matrices)
{
    const ConicProblem *problem = writer->tableau.problem;
    const PetscInt diagonal = problem->scalars + writer->extra;
    fprintf(writer->stream, "%" PetscInt_FMT "\n%" PetscInt_FMT "\n", matrices, problem->block_count + (diagonal > 0));
    for (PetscInt b = 0; b < problem->block_count; b++)
        fprintf(writer->stream, "%" PetscInt_FMT " ", problem->blocks[b].order);
    if (diagonal > 0)
        fprintf(writer->stream, "%" PetscInt_FMT, -diagonal);
    fputc('\n', writer->stream);
}

static void write_entry(const Writer *writer, PetscInt matrix, Place place, double value)
{
    if (value != 0)
        fprintf(writer->stream, "%" PetscInt_FMT " %" PetscInt_FMT " %" PetscInt_FMT " %" PetscInt_FMT " %.17g\n",
                matrix, place.block, place.i, place.j, value);
}

/* What the dependent rows miss of their right-hand sides; not 0 only if the equations have no solution. */
static double contradiction(const Tableau *tableau)
{
    double largest = 0;
    for (PetscInt row = 0; row < tableau->objective; row++)
        if (tableau->pivots[row] == NO_PIVOT && tableau->rows[row].count == 1)
            largest = fmax(largest, fabs(tableau_entry(tableau, row, tableau->one)));
    return largest;
}

/* Numbers the unsolved variables from 1, but for free ones that have no effect. Returns how many there are. */
static PetscInt number_unknowns(const Writer *writer, PetscInt *numbers)
{
    const Tableau *tableau = &writer->tableau;
    PetscInt count = 0;
    for (PetscInt row = 0; row <= tableau->objective; row++)
        if (row == tableau->objective ||
            (tableau->pivots[row] != NO_PIVOT && writer->places[tableau->pivots[row]].block))
            for (PetscInt k = 0; k < tableau->rows[row].count; k++)
                numbers[tableau->rows[row].index[k]] = 1;
    for (PetscInt v = 0; v < tableau->one; v++)
        numbers[v] = tableau->solved_by[v] == NO_PIVOT && (numbers[v] || writer->places[v].block) ? ++count : 0;
    numbers[tableau->one] = 0;
    return count;
}

static void write_image_of(const Writer *writer, PetscInt variable, const PetscInt *numbers)
{
    const Tableau *tableau = &writer->tableau;
    if (tableau->solved_by[variable] == NO_PIVOT) {
        write_entry(writer, numbers[variable], writer->places[variable], 1);
        return;
    }
    const SparseVector *row = &tableau->rows[tableau->solved_by[variable]];
    for (PetscInt k = 0; k < row->count; k++)
        if (row->index[k] != variable)
            write_entry(writer, numbers[row->index[k]], writer->places[variable],
                        row->index[k] == tableau->one ? -row->value[k] : row->value[k]);
}

/* The objective's constant becomes one more unknown, which is at least that constant. */
static PetscErrorCode write_image(Writer *writer)
{
    const Tableau *tableau = &writer->tableau;
    const double constant = tableau_entry(tableau, tableau->objective, tableau->one), missed = contradiction(tableau);
    PetscInt *numbers;
    PetscFunctionBeginUser;
    PetscCall(PetscCalloc1(tableau->one + 1, &numbers));
    const PetscInt count = number_unknowns(writer, numbers), added = constant != 0 || count == 0;
    writer->extra = added + (missed > 0);
    write_sizes(writer, count + added);
    for (PetscInt v = 0; v < tableau->one; v++)
        if (numbers[v])
            fprintf(writer->stream, "%.17g ", tableau_entry(tableau, tableau->objective, v));
    fputs(added ? "1\n" : "\n", writer->stream);
    for (PetscInt v = 0; v < tableau->one; v++)
        if (writer->places[v].block)
            write_image_of(writer, v, numbers);
    write_entry(writer, count + 1, extra_place(writer, 0), (double)added);
    write_entry(writer, 0, extra_place(writer, 0), constant);
    write_entry(writer, 0, extra_place(writer, added), missed);
    PetscCall(PetscFree(numbers));
    PetscFunctionReturn(0);
}

PetscErrorCode conic_write_sdpa(const ConicProblem *problem, FILE *stream)
{
    Writer writer = {.stream = stream};
    PetscFunctionBeginUser;
    PetscCheck(!problem->additions && problem->ranks == 1, PETSC_COMM_SELF, PETSC_ERR_ARG_WRONGSTATE,
               "an export needs an assembled problem of one process");
    PetscCall(tableau_init(&writer.tableau, problem));
    PetscCall(PetscCalloc1(problem->size + 1, &writer.places));
    find_places(&writer);
    PetscCall(tableau_solve_rows(&writer.tableau));
    PetscCall(write_image(&writer));
    PetscCall(PetscFree(writer.places));
    PetscCall(tableau_clear(&writer.tableau));
    PetscFunctionReturn(0);
}
