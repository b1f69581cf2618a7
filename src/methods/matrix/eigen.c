#include "methods/matrix/eigen.h"

#include <slepceps.h>

#include "flow/algebra.h"

enum { BASIS = 20, LEAST_RESTARTS = 10, MOST_RESTARTS = 1000 };

static const double MOST_WORK = 1e9;

static PetscErrorCode set_up(EPS solver, const Csr *matrix, bool symmetric, double tolerance)
{
    const double work = BASIS * ((double)csr_count(matrix) + 3.0 * BASIS * matrix->rows);

    PetscFunctionBeginUser;
    PetscCall(EPSSetType(solver, matrix->rows > BASIS ? EPSKRYLOVSCHUR : EPSLAPACK));
    PetscCall(EPSSetProblemType(solver, symmetric ? EPS_HEP : EPS_NHEP));
    PetscCall(EPSSetWhichEigenpairs(solver, symmetric ? EPS_SMALLEST_REAL : EPS_LARGEST_REAL));
    PetscCall(EPSSetDimensions(solver, 1, PetscMin(BASIS, matrix->rows), PETSC_DEFAULT));
    PetscCall(EPSSetConvergenceTest(solver, symmetric ? EPS_CONV_REL : EPS_CONV_ABS));
    PetscCall(EPSSetTolerances(solver, tolerance,
                               (PetscInt)PetscClipInterval(MOST_WORK / work, LEAST_RESTARTS, MOST_RESTARTS)));
    PetscFunctionReturn(0);
}

static PetscErrorCode solve(double *value, double *vector, const Csr *matrix, bool symmetric, double tolerance)
{
    Mat wrapped;
    Vec view;
    EPS solver;
    PetscInt found;
    double imaginary = 0;

    PetscFunctionBeginUser;
    *value = NAN;
    if (!isfinite(vector_norm(matrix->value, (int)csr_count(matrix))) ||
        !isnormal(vector_normalise(vector, (int)matrix->rows)))
        PetscFunctionReturn(0);
    PetscCall(csr_wrap(matrix, &wrapped));
    PetscCall(VecCreateSeqWithArray(PETSC_COMM_SELF, 1, matrix->rows, vector, &view));
    PetscCall(EPSCreate(PETSC_COMM_SELF, &solver));
    PetscCall(EPSSetOperators(solver, wrapped, NULL));
    PetscCall(set_up(solver, matrix, symmetric, tolerance));
    PetscCall(EPSSetInitialSpace(solver, 1, &view));
    PetscCall(EPSSolve(solver));
    PetscCall(EPSGetConverged(solver, &found));
    if (found > 0)
        PetscCall(EPSGetEigenvalue(solver, 0, value, &imaginary));
    if (imaginary != 0)
        *value = NAN;
    else if (found > 0)
        PetscCall(EPSGetEigenvector(solver, 0, view, NULL));
    PetscCall(EPSDestroy(&solver));
    PetscCall(VecDestroy(&view));
    PetscCall(MatDestroy(&wrapped));
    PetscFunctionReturn(0);
}

PetscErrorCode eigen_least(double *value, double *vector, const Csr *matrix)
{
    PetscFunctionBeginUser;
    PetscCall(solve(value, vector, matrix, true, 0.03));
    if (isnan(*value))
        PetscCall(solve(value, vector, matrix, true, 0.5));
    PetscFunctionReturn(0);
}

PetscErrorCode eigen_rightmost(double *value, double *vector, const Csr *matrix)
{
    return solve(value, vector, matrix, false, 1e-12);
}
