#include "conic/blocks.h"

#include "conic/small.h"

typedef struct {
    PetscInt block, i, j; /* as the file counts them */
} Spot;

/* The scalars share the last block, which is diagonal. */
static void write_shape(const BlockProblem *problem, Spot *spots, FILE *stream)
{
    PetscInt blocks = 0, scalars = 0;
    for (PetscInt b = 0; b < problem->block_count; b++)
        blocks += problem->orders[b] > 1;
    fprintf(stream, "%" PetscInt_FMT "\n%" PetscInt_FMT "\n", problem->rows, blocks + (blocks < problem->block_count));
    for (PetscInt b = 0, number = 0; b < problem->block_count; b++) {
        if (problem->orders[b] == 1) {
            scalars++;
            *spots++ = (Spot){blocks + 1, scalars, scalars};
            continue;
        }
        fprintf(stream, "%" PetscInt_FMT " ", problem->orders[b]);
        number++;
        for (PetscInt j = 1; j <= problem->orders[b]; j++)
            for (PetscInt i = 1; i <= j; i++)
                *spots++ = (Spot){number, i, j};
    }
    if (scalars)
        fprintf(stream, "-%" PetscInt_FMT, scalars);
    fputc('\n', stream);
}

static void write_entry(FILE *stream, PetscInt matrix, Spot spot, double value)
{
    fprintf(stream, "%" PetscInt_FMT " %" PetscInt_FMT " %" PetscInt_FMT " %" PetscInt_FMT " %.17g\n", matrix,
            spot.block, spot.i, spot.j, spot.i == spot.j ? value : value / 2);
}

PetscErrorCode blocks_write_sdpa(const BlockProblem *problem, FILE *stream)
{
    Spot *spots;
    Columns rows;

    PetscFunctionBeginUser;
    PetscCall(PetscCalloc1(problem->columns.count, &spots));
    PetscCall(columns_transpose(&problem->columns, 0, problem->rows, &rows));
    write_shape(problem, spots, stream);
    for (PetscInt row = 0; row < problem->rows; row++) {
        double rhs = problem->rhs[row];
        for (PetscInt k = rows.start[row]; k < rows.start[row + 1]; k++)
            rhs -= spots[rows.index[k]].i == spots[rows.index[k]].j ? rows.value[k] : 0;
        fprintf(stream, "%.17g ", rhs);
    }
    fputc('\n', stream);
    for (PetscInt v = 0; v < problem->columns.count; v++)
        if (spots[v].i == spots[v].j)
            write_entry(stream, 0, spots[v], -1);
    for (PetscInt row = 0; row < problem->rows; row++)
        for (PetscInt k = rows.start[row]; k < rows.start[row + 1]; k++)
            write_entry(stream, row + 1, spots[rows.index[k]], rows.value[k]);
    PetscCall(columns_clear(&rows));
    PetscCall(PetscFree(spots));
    PetscFunctionReturn(0);
}
