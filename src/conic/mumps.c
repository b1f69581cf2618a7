#include "conic/mumps.h"

/* MUMPS's controls, by their numbers in ICNTL. */
enum {
    MATCHING = 6,
    SCALING = 8,
    SYMMETRIC_ORDERING = 12,
    SEQUENTIAL_ROOT = 13,
    EXTRA_WORKSPACE = 14, /* in percent of the estimate */
    NULL_PIVOTS = 24,
};

/* Its reports, by their numbers in INFOG and RINFO. Memory is in millions of bytes. */
enum { MOST_FORESEEN_MEMORY = 16, MOST_MEMORY = 18, ALL_MEMORY = 19, FORESEEN_OPERATIONS = 1, OWN_OPERATIONS = 3 };

static const char ORDERING_OPTION[] = "-mat_mumps_icntl_7", MINIMUM_FILL[] = "2";

/* Nested dissection takes about as long as so many operations for each row. */
static const double DISSECTION_COST = 1e5;

enum { SCALING_NONE = 0, SCALING_ITERATIVE = 7, MOST_EXTRA_WORKSPACE = 100000, NO_MEMORY = -13 };

PetscErrorCode mumps_init(Mumps *mumps, Mat matrix, bool definite)
{
    PetscFunctionBeginUser;
    *mumps = (Mumps){.matrix = matrix, .definite = definite};
    PetscCall(MatGetSize(matrix, &mumps->size, NULL));
    PetscCall(MatSetOption(matrix, MAT_SYMMETRIC, PETSC_TRUE));
    PetscCall(MatSetOption(matrix, MAT_SPD, definite ? PETSC_TRUE : PETSC_FALSE));
    PetscCall(MatCreateVecs(matrix, &mumps->solution, &mumps->rhs));
    PetscCall(inverse_init(&mumps->inverse, matrix));
    PetscFunctionReturn(0);
}

PetscErrorCode mumps_clear(Mumps *mumps)
{
    PetscFunctionBeginUser;
    PetscCall(MatDestroy(&mumps->factor));
    PetscCall(inverse_clear(&mumps->inverse));
    PetscCall(VecDestroy(&mumps->rhs));
    PetscCall(VecDestroy(&mumps->solution));
    PetscFunctionReturn(0);
}

/* The errors for which MUMPS's manual advises a larger ICNTL(14). */
static bool lacks_workspace(PetscInt error)
{
    return error == -8 || error == -9 || error == -14 || error == -15 || error == -17 || error == -20;
}

static PetscErrorCode analyse(Mumps *mumps, const MatFactorInfo *info)
{
    PetscFunctionBeginUser;
    PetscCall(MatGetFactor(mumps->matrix, MATSOLVERMUMPS, MAT_FACTOR_CHOLESKY, &mumps->factor));
    /* The values change by many orders of magnitude after the analysis, so it may use only the pattern. */
    PetscCall(MatMumpsSetIcntl(mumps->factor, MATCHING, 0));
    PetscCall(MatMumpsSetIcntl(mumps->factor, SYMMETRIC_ORDERING, 1));
    PetscCall(MatMumpsSetIcntl(mumps->factor, SCALING, mumps->definite ? SCALING_NONE : SCALING_ITERATIVE));
    /* Dependent rows and free columns give null pivots, which ScaLAPACK would not survive at the root. */
    PetscCall(MatMumpsSetIcntl(mumps->factor, NULL_PIVOTS, !mumps->definite));
    PetscCall(MatMumpsSetIcntl(mumps->factor, SEQUENTIAL_ROOT, 1));
    PetscCall(MatCholeskyFactorSymbolic(mumps->factor, mumps->matrix, NULL, info));
    if (mumps->extra_workspace > 0) /* only now, or the option that was too small would win again */
        PetscCall(MatMumpsSetIcntl(mumps->factor, EXTRA_WORKSPACE, mumps->extra_workspace));
    PetscFunctionReturn(0);
}

/* On one rank PETSc overwrites this control, unless it comes as an option. */
static PetscErrorCode analyse_quickly(Mumps *mumps, const MatFactorInfo *info)
{
    PetscReal operations;
    PetscFunctionBeginUser;
    PetscCall(PetscOptionsSetValue(NULL, ORDERING_OPTION, MINIMUM_FILL));
    PetscCall(analyse(mumps, info));
    PetscCall(PetscOptionsClearValue(NULL, ORDERING_OPTION));
    PetscCall(MatMumpsGetRinfog(mumps->factor, FORESEEN_OPERATIONS, &operations));
    if (operations > DISSECTION_COST * mumps->size)
        PetscCall(MatDestroy(&mumps->factor));
    PetscFunctionReturn(0);
}

PetscErrorCode mumps_foresee(Mumps *mumps, double *bytes)
{
    MatFactorInfo info;
    PetscInt megabytes;
    PetscBool chosen;
    PetscFunctionBeginUser;
    PetscCall(MatFactorInfoInitialize(&info));
    PetscCall(PetscOptionsHasName(NULL, NULL, ORDERING_OPTION, &chosen));
    if (!chosen)
        PetscCall(analyse_quickly(mumps, &info));
    if (!mumps->factor)
        PetscCall(analyse(mumps, &info));
    PetscCall(MatMumpsGetInfog(mumps->factor, MOST_FORESEEN_MEMORY, &megabytes));
    *bytes = 1e6 * (double)megabytes;
    PetscFunctionReturn(0);
}

PetscErrorCode mumps_factor(Mumps *mumps, bool *factored)
{
    MatFactorInfo info;
    PetscInt error = 0, extra = 0;
    PetscFunctionBeginUser;
    PetscCall(MatFactorInfoInitialize(&info));
    while (mumps->size > 0) {
        if (!mumps->factor)
            PetscCall(analyse(mumps, &info));
        PetscCall(MatCholeskyFactorNumeric(mumps->factor, mumps->matrix, &info));
        PetscCall(MatMumpsGetInfog(mumps->factor, 1, &error));
        if (error >= 0)
            break;
        /* PETSc does not call MUMPS again on a factor that has failed. */
        PetscCall(MatMumpsGetIcntl(mumps->factor, EXTRA_WORKSPACE, &extra));
        PetscCall(MatDestroy(&mumps->factor));
        PetscCheck(error != NO_MEMORY, PetscObjectComm((PetscObject)mumps->matrix), PETSC_ERR_MEM,
                   "MUMPS could not allocate its workspace");
        if (!lacks_workspace(error) || extra >= MOST_EXTRA_WORKSPACE)
            break;
        mumps->extra_workspace = 3 * PetscMax(extra, 20);
        PetscCall(PetscInfo(NULL, "MUMPS is short of workspace; trying again with %" PetscInt_FMT "%% extra\n",
                            mumps->extra_workspace));
    }
    *factored = error >= 0;
    if (*factored)
        PetscCall(inverse_update(&mumps->inverse, mumps->matrix, mumps->factor));
    PetscFunctionReturn(0);
}

PetscErrorCode mumps_solve(Mumps *mumps, double *vector)
{
    bool solved;
    PetscFunctionBeginUser;
    PetscCall(inverse_solve(&mumps->inverse, vector, &solved));
    if (solved || !mumps->factor)
        PetscFunctionReturn(0);
    PetscCall(VecPlaceArray(mumps->solution, vector));
    PetscCall(VecCopy(mumps->solution, mumps->rhs));
    PetscCall(MatSolve(mumps->factor, mumps->rhs, mumps->solution));
    PetscCall(VecResetArray(mumps->solution));
    PetscFunctionReturn(0);
}

PetscErrorCode mumps_measure(const Mumps *mumps, MumpsCost *cost)
{
    PetscInt most, all;
    PetscReal own;
    PetscFunctionBeginUser;
    *cost = (MumpsCost){0};
    if (!mumps->factor)
        PetscFunctionReturn(0);
    MPI_Comm comm = PetscObjectComm((PetscObject)mumps->matrix);
    PetscCall(MatMumpsGetInfog(mumps->factor, MOST_MEMORY, &most));
    PetscCall(MatMumpsGetInfog(mumps->factor, ALL_MEMORY, &all));
    PetscCall(MatMumpsGetRinfo(mumps->factor, OWN_OPERATIONS, &own));
    PetscCallMPI(MPI_Allreduce(&own, &cost->operations, 1, MPI_DOUBLE, MPI_SUM, comm));
    PetscCallMPI(MPI_Allreduce(&own, &cost->most_operations, 1, MPI_DOUBLE, MPI_MAX, comm));
    cost->bytes = 1e6 * (double)all;
    cost->most_bytes = 1e6 * (double)most;
    PetscFunctionReturn(0);
}
