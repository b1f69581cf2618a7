/* Products with the constraints. Since each rank has its own copy of the shared unknowns, the distributed matrix is
 * block diagonal, and one reduction over the copies completes a product. */
#include "conic/data.h"

PetscErrorCode problem_create_matrix(ConicProblem *problem)
{
    const Columns *columns = &problem->columns;
    const PetscInt size = problem->size, rows = problem->rows;
    MPI_Comm comm = problem->comm;
    PetscFunctionBeginUser;
    if (problem->ranks == 1) {
        PetscCall(MatCreateSeqAIJWithArrays(comm, size, rows, columns->start, columns->index, columns->value,
                                            &problem->transposed));
        PetscCall(VecCreateSeqWithArray(comm, 1, size, NULL, &problem->variable_view));
        PetscCall(VecCreateSeqWithArray(comm, 1, rows, NULL, &problem->row_view));
        PetscFunctionReturn(0);
    }
    PetscCall(PetscCalloc1(size + 1, &problem->no_entries));
    PetscCall(MatCreateMPIAIJWithSplitArrays(comm, size, rows, PETSC_DETERMINE, PETSC_DETERMINE, columns->start,
                                             columns->index, columns->value, problem->no_entries, problem->no_entries,
                                             columns->value, &problem->transposed));
    PetscCall(VecCreateMPIWithArray(comm, 1, size, PETSC_DETERMINE, NULL, &problem->variable_view));
    PetscCall(VecCreateMPIWithArray(comm, 1, rows, PETSC_DETERMINE, NULL, &problem->row_view));
    PetscFunctionReturn(0);
}

PetscErrorCode problem_combine(const ConicProblem *problem, MPI_Op operation, PetscInt count, double *values)
{
    PetscFunctionBeginUser;
    if (problem->ranks > 1 && count > 0)
        PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, values, (PetscMPIInt)count, MPI_DOUBLE, operation, problem->comm));
    PetscFunctionReturn(0);
}

static PetscErrorCode apply(PetscErrorCode (*product)(Mat, Vec, Vec), Mat matrix, Vec in_view, const double *in,
                            Vec out_view, double *out)
{
    PetscFunctionBeginUser;
    PetscCall(VecPlaceArray(in_view, in));
    PetscCall(VecPlaceArray(out_view, out));
    PetscCall(product(matrix, in_view, out_view));
    PetscCall(VecResetArray(in_view));
    PetscCall(VecResetArray(out_view));
    PetscFunctionReturn(0);
}

PetscErrorCode problem_multiply(const ConicProblem *problem, const double *x, double *out)
{
    PetscFunctionBeginUser;
    PetscCall(apply(MatMultTranspose, problem->transposed, problem->variable_view, x, problem->row_view, out));
    PetscCall(problem_combine(problem, MPI_SUM, problem->shared_rows, out));
    PetscFunctionReturn(0);
}

PetscErrorCode problem_multiply_transposed(const ConicProblem *problem, const double *y, double *out)
{
    PetscFunctionBeginUser;
    PetscCall(apply(MatMult, problem->transposed, problem->row_view, y, problem->variable_view, out));
    PetscCall(problem_combine(problem, MPI_SUM, problem->shared_free, out + problem->cone_size));
    PetscFunctionReturn(0);
}
