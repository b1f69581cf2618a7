#include "conic/export.h"

#include "conic/data.h"

#define NUMBER "%" PetscInt_FMT

/* MPS lists the entries by unknown, which is by row of the problem. */
static PetscErrorCode write_columns(const ConicProblem *problem, FILE *stream)
{
    Columns by_row;
    PetscFunctionBeginUser;
    PetscCall(columns_transpose(&problem->columns, 0, problem->rows, &by_row));
    fputs("COLUMNS\n", stream);
    for (PetscInt row = 0; row < problem->rows; row++) {
        fprintf(stream, " Y" NUMBER " COST %.17g\n", row, 0 - problem->rhs[row]);
        for (PetscInt k = by_row.start[row]; k < by_row.start[row + 1]; k++)
            fprintf(stream, " Y" NUMBER " R" NUMBER " %.17g\n", row, by_row.index[k], by_row.value[k]);
    }
    PetscCall(columns_clear(&by_row));
    PetscFunctionReturn(0);
}

PetscErrorCode conic_write_mps(const ConicProblem *problem, FILE *stream)
{
    PetscFunctionBeginUser;
    PetscCheck(!problem->additions && problem->ranks == 1 && problem->block_count == 0, PETSC_COMM_SELF,
               PETSC_ERR_ARG_WRONGSTATE, "MPS needs an assembled problem of one process, without blocks");
    /* Clp would otherwise guess that short lines are in the fixed format. */
    fputs("NAME CONELYAP FREE\nROWS\n N COST\n", stream);
    for (PetscInt v = 0; v < problem->size; v++)
        fprintf(stream, " %c R" NUMBER "\n", v < problem->cone_size ? 'L' : 'E', v);
    PetscCall(write_columns(problem, stream));
    fputs("RHS\n", stream);
    for (PetscInt v = 0; v < problem->size; v++)
        if (problem->cost[v] != 0)
            fprintf(stream, " RHS R" NUMBER " %.17g\n", v, problem->cost[v]);
    fputs("BOUNDS\n", stream);
    for (PetscInt row = 0; row < problem->rows; row++)
        fprintf(stream, " FR BOUND Y" NUMBER "\n", row);
    fputs("ENDATA\n", stream);
    PetscFunctionReturn(0);
}
