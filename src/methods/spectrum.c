#include "methods/spectrum.h"

#include <flint/fmpq_vec.h>
#include <slepceps.h>

#include "flow/algebra.h"
#include "model/number.h"
#include "proof/definite.h"

/* The symmetric P of V = x' P x. Returns about log2 of its largest entry. */
static slong read_matrix(fmpq_mat_t matrix, const Function *function, const System *system)
{
    ulong *exponents = ZEROS(ulong, system->n);
    slong size = WORD_MIN;
    for (slong i = 0; i < system->n; i++)
        for (slong j = 0; j < system->n; j++) {
            fmpq *entry = fmpq_mat_entry(matrix, i, j);
            exponents[i]++;
            exponents[j]++;
            fmpq_mpoly_get_coeff_fmpq_ui(entry, function->h, exponents, system->ctx);
            exponents[i] = exponents[j] = 0;
            fmpq_div_2exp(entry, entry, i != j);
            if (!fmpq_is_zero(entry))
                size = FLINT_MAX(size, exact_exponent(entry));
        }
    flint_free(exponents);
    return size == WORD_MIN ? 0 : size;
}

/* The eigenvalues of matrix / 2^size, rising, and the vector of the least. */
static PetscErrorCode solve(double *values, double *vector, const fmpq_mat_t matrix, slong size)
{
    PetscFunctionBeginUser;
    const PetscInt n = (PetscInt)matrix->r;
    double *entries = ZEROS(double, n *n);
    for (PetscInt i = 0; i < n * n; i++)
        entries[i] = exact_round(fmpq_mat_entry(matrix, i / n, i % n), -size);
    Mat dense;
    Vec least;
    EPS solver;
    PetscCall(MatCreateSeqDense(PETSC_COMM_SELF, n, n, entries, &dense));
    PetscCall(VecCreateSeqWithArray(PETSC_COMM_SELF, 1, n, vector, &least));
    PetscCall(EPSCreate(PETSC_COMM_SELF, &solver));
    PetscCall(EPSSetOperators(solver, dense, NULL));
    PetscCall(EPSSetProblemType(solver, EPS_HEP));
    PetscCall(EPSSetType(solver, EPSLAPACK));
    PetscCall(EPSSetWhichEigenpairs(solver, EPS_SMALLEST_REAL));
    PetscCall(EPSSetDimensions(solver, n, PETSC_DEFAULT, PETSC_DEFAULT));
    PetscCall(EPSSolve(solver));
    for (PetscInt i = 0; i < n; i++)
        PetscCall(EPSGetEigenpair(solver, i, values + i, NULL, i == 0 ? least : NULL, NULL));
    PetscCall(EPSDestroy(&solver));
    PetscCall(VecDestroy(&least));
    PetscCall(MatDestroy(&dense));
    flint_free(entries);
    PetscFunctionReturn(0);
}

/* The eigenvector, rounded to the smallest whole numbers at which V is negative. */
static bool round_direction(fmpq *direction, const double *vector, const Function *function, const System *system)
{
    const int n = (int)system->n;
    const double largest = vector_largest(vector, n);
    fmpq_t value;
    fmpq_init(value);
    for (slong scale = 1; scale < (1 << 28) && fmpq_sgn(value) >= 0; scale += 1 + scale / 4) {
        for (int i = 0; i < n; i++)
            fmpq_set_si(direction + i, lround((double)scale * vector[i] / largest), 1);
        function_evaluate(value, function, direction, system);
    }
    const bool negative = fmpq_sgn(value) < 0;
    fmpq_clear(value);
    return negative;
}

/* Symmetric elimination up to the first pivot that is not positive, which is V at the direction. It overwrites the
 * matrix, which must not be positive definite. */
static void eliminate_direction(fmpq *direction, fmpq_mat_t matrix)
{
    const slong n = matrix->r;
    fmpq_t factor;
    fmpq_init(factor);
    slong last = 0;
    for (; last < n - 1 && fmpq_sgn(fmpq_mat_entry(matrix, last, last)) > 0; last++)
        for (slong i = last + 1; i < n; i++) {
            fmpq_div(factor, fmpq_mat_entry(matrix, last, i), fmpq_mat_entry(matrix, last, last));
            for (slong j = i; j < n; j++)
                fmpq_submul(fmpq_mat_entry(matrix, i, j), factor, fmpq_mat_entry(matrix, last, j));
        }
    for (slong i = n - 1; i >= 0; i--) {
        fmpq_set_si(direction + i, i == last, 1);
        for (slong j = i + 1; j <= last; j++)
            fmpq_submul(direction + i, fmpq_mat_entry(matrix, i, j), direction + j);
        if (i < last)
            fmpq_div(direction + i, direction + i, fmpq_mat_entry(matrix, i, i));
    }
    fmpq_clear(factor);
}

PetscErrorCode spectrum_describe(json_t **spectrum, const Function *function, const System *system)
{
    PetscFunctionBeginUser;
    const slong n = system->n;
    fmpq_mat_t matrix;
    fmpq_mat_init(matrix, n, n);
    const slong size = read_matrix(matrix, function, system);
    double *values = ZEROS(double, 2 * n), *vector = values + n;
    PetscCall(solve(values, vector, matrix, size));
    json_t *eigenvalues = json_array();
    for (slong i = 0; i < n; i++)
        json_array_append_new(eigenvalues, json_real(clamp_finite(scalbln(values[i], size))));
    const bool definite = definiteness(matrix) == MATRIX_DEFINITE;
    *spectrum = json_pack("{s:o, s:b}", "eigenvalues", eigenvalues, "positive_definite", definite);
    if (!definite) {
        fmpq *direction = _fmpq_vec_init(n);
        if (!round_direction(direction, vector, function, system))
            eliminate_direction(direction, matrix);
        json_object_set_new(*spectrum, "direction", numbers_to_json(direction, n));
        _fmpq_vec_clear(direction, n);
    }
    flint_free(values);
    fmpq_mat_clear(matrix);
    PetscFunctionReturn(0);
}
