#include "conic/inverse.h"

#include "conic/dense.h"

enum { LARGEST_SIZE = 80, PASSES = 3 };

static const double BACKWARD_ERROR = 2e-15;

PetscErrorCode inverse_init(Inverse *inverse, Mat matrix)
{
    PetscInt size;
    PetscMPIInt ranks;
    PetscFunctionBeginUser;
    *inverse = (Inverse){0};
    PetscCall(MatGetSize(matrix, &size, NULL));
    PetscCallMPI(MPI_Comm_size(PetscObjectComm((PetscObject)matrix), &ranks));
    if (size == 0 || size > LARGEST_SIZE || ranks > 1)
        PetscFunctionReturn(0);
    inverse->size = (int)size;
    PetscCall(MatCreateSeqDense(PETSC_COMM_SELF, size, size, NULL, &inverse->identity));
    PetscCall(MatCreateSeqDense(PETSC_COMM_SELF, size, size, NULL, &inverse->inverse));
    PetscCall(MatShift(inverse->identity, 1));
    PetscCall(PetscCalloc1(size * size, &inverse->matrix));
    PetscFunctionReturn(0);
}

PetscErrorCode inverse_clear(Inverse *inverse)
{
    PetscFunctionBeginUser;
    inverse->size = 0;
    PetscCall(MatDestroy(&inverse->identity));
    PetscCall(MatDestroy(&inverse->inverse));
    PetscCall(PetscFree(inverse->matrix));
    PetscFunctionReturn(0);
}

PetscErrorCode inverse_update(Inverse *inverse, Mat matrix, Mat factor)
{
    const PetscInt size = inverse->size, *columns;
    const double *values;
    PetscInt count;
    PetscFunctionBeginUser;
    for (PetscInt row = 0; row < size; row++) {
        PetscCall(MatGetRow(matrix, row, &count, &columns, &values));
        for (PetscInt k = 0; k < count; k++)
            inverse->matrix[row * size + columns[k]] = inverse->matrix[columns[k] * size + row] = values[k];
        PetscCall(MatRestoreRow(matrix, row, &count, &columns, &values));
    }
    if (size > 0)
        PetscCall(MatMatSolve(factor, inverse->identity, inverse->inverse));
    PetscFunctionReturn(0);
}

/* Sets the residual, and says whether each of its entries is at the level of the rounding in its own row. */
static bool is_backward_stable(const Inverse *inverse, const double *rhs, const double *solution, double *residual)
{
    bool stable = true;
    for (int i = 0; i < inverse->size; i++) {
        double rest = rhs[i], magnitude = fabs(rest);
        for (int j = 0; j < inverse->size; j++) {
            const double term = inverse->matrix[i * inverse->size + j] * solution[j];
            rest -= term;
            magnitude += fabs(term);
        }
        residual[i] = rest;
        stable = stable && fabs(rest) <= BACKWARD_ERROR * magnitude;
    }
    return stable;
}

PetscErrorCode inverse_solve(Inverse *inverse, double *vector, bool *solved)
{
    const int size = inverse->size;
    double solution[LARGEST_SIZE] = {0}, residual[LARGEST_SIZE];
    const double *entries;
    PetscFunctionBeginUser;
    *solved = false;
    if (size == 0)
        PetscFunctionReturn(0);
    PetscCall(MatDenseGetArrayRead(inverse->inverse, &entries));
    for (int pass = 0; pass < PASSES && !*solved; pass++) {
        cblas_dgemv(CblasColMajor, CblasNoTrans, size, size, 1, entries, size, pass ? residual : vector, 1, 1, solution,
                    1);
        *solved = is_backward_stable(inverse, vector, solution, residual);
    }
    PetscCall(MatDenseRestoreArrayRead(inverse->inverse, &entries));
    if (*solved)
        PetscCall(PetscArraycpy(vector, solution, size));
    else
        PetscCall(inverse_clear(inverse));
    PetscFunctionReturn(0);
}
