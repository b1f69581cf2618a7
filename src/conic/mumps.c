#include "conic/mumps.h"

/* MUMPS's controls, by their numbers in ICNTL. */
enum {
    MATCHING = 6,
    ORDERING = 7,
    SCALING = 8,
    SYMMETRIC_ORDERING = 12,
    SEQUENTIAL_ROOT = 13,
    EXTRA_WORKSPACE = 14, /* in percent of the estimate */
    NULL_PIVOTS = 24,
};

enum { ORDERING_QAMD = 6, SCALING_NONE = 0, SCALING_ITERATIVE = 7, MOST_EXTRA_WORKSPACE = 100000 };

PetscErrorCode mumps_init(Mumps *mumps, Mat matrix, bool definite)
{
    PetscInt size;
    PetscFunctionBeginUser;
    *mumps = (Mumps){.matrix = matrix};
    PetscCall(MatGetSize(matrix, &size, NULL));
    if (size == 0)
        PetscFunctionReturn(0);
    PetscCall(MatSetOption(matrix, MAT_SYMMETRIC, PETSC_TRUE));
    PetscCall(MatSetOption(matrix, MAT_SPD, definite ? PETSC_TRUE : PETSC_FALSE));
    PetscCall(MatCreateVecs(matrix, &mumps->solution, &mumps->rhs));
    PetscCall(MatGetFactor(matrix, MATSOLVERMUMPS, MAT_FACTOR_CHOLESKY, &mumps->factor));

    /* The values change by many orders of magnitude after the analysis, so it may use only the pattern. */
    PetscCall(MatMumpsSetIcntl(mumps->factor, MATCHING, 0));
    PetscCall(MatMumpsSetIcntl(mumps->factor, SYMMETRIC_ORDERING, 1));
    PetscCall(MatMumpsSetIcntl(mumps->factor, ORDERING, ORDERING_QAMD));
    PetscCall(MatMumpsSetIcntl(mumps->factor, SCALING, definite ? SCALING_NONE : SCALING_ITERATIVE));
    /* Dependent rows and free columns give null pivots, which ScaLAPACK would not survive at the root. */
    PetscCall(MatMumpsSetIcntl(mumps->factor, NULL_PIVOTS, !definite));
    PetscCall(MatMumpsSetIcntl(mumps->factor, SEQUENTIAL_ROOT, 1));
    PetscFunctionReturn(0);
}

PetscErrorCode mumps_clear(Mumps *mumps)
{
    PetscFunctionBeginUser;
    PetscCall(MatDestroy(&mumps->factor));
    PetscCall(VecDestroy(&mumps->rhs));
    PetscCall(VecDestroy(&mumps->solution));
    PetscFunctionReturn(0);
}

/* The errors for which MUMPS's manual advises a larger ICNTL(14). */
static bool lacks_workspace(PetscInt error)
{
    return error == -8 || error == -9 || error == -14 || error == -15 || error == -17 || error == -20;
}

PetscErrorCode mumps_factor(Mumps *mumps, bool *factored)
{
    MatFactorInfo info;
    PetscInt error = 0, extra = 0;
    PetscFunctionBeginUser;
    *factored = true;
    if (!mumps->factor)
        PetscFunctionReturn(0);
    PetscCall(MatFactorInfoInitialize(&info));
    if (!mumps->analysed) {
        PetscCall(MatCholeskyFactorSymbolic(mumps->factor, mumps->matrix, NULL, &info));
        PetscCall(MatMumpsGetInfog(mumps->factor, 1, &error));
        *factored = mumps->analysed = error >= 0;
    }
    while (mumps->analysed) {
        PetscCall(MatFactorClearError(mumps->factor));
        PetscCall(MatCholeskyFactorNumeric(mumps->factor, mumps->matrix, &info));
        PetscCall(MatMumpsGetInfog(mumps->factor, 1, &error));
        PetscCall(MatMumpsGetIcntl(mumps->factor, EXTRA_WORKSPACE, &extra));
        *factored = error >= 0;
        if (!lacks_workspace(error) || extra >= MOST_EXTRA_WORKSPACE)
            break;
        extra = 2 * PetscMax(extra, 25);
        PetscCall(
            PetscInfo(mumps->factor, "MUMPS is short of workspace; retrying with %" PetscInt_FMT "%% more\n", extra));
        PetscCall(MatMumpsSetIcntl(mumps->factor, EXTRA_WORKSPACE, extra));
    }
    PetscFunctionReturn(0);
}

PetscErrorCode mumps_solve(Mumps *mumps, double *vector)
{
    PetscFunctionBeginUser;
    if (!mumps->factor)
        PetscFunctionReturn(0);
    PetscCall(VecPlaceArray(mumps->solution, vector));
    PetscCall(VecCopy(mumps->solution, mumps->rhs));
    PetscCall(MatSolve(mumps->factor, mumps->rhs, mumps->solution));
    PetscCall(VecResetArray(mumps->solution));
    PetscFunctionReturn(0);
}
