#include "methods/matrix/flag.h"

#include <flint/fmpq_vec.h>

#include "flow/algebra.h"
#include "methods/matrix/cholesky.h"
#include "methods/matrix/eigen.h"
#include "methods/spectrum.h"
#include "model/number.h"

static PetscErrorCode describe_small(json_t **spectrum, const MatrixFunction *function, const System *system)
{
    Function plain;

    PetscFunctionBeginUser;
    function_init(&plain, system);
    plain.degree = 2;
    matrix_function_get_polynomial(plain.h, function, system->ctx);
    PetscCall(spectrum_describe(spectrum, &plain, system));
    function_clear(&plain, system);
    PetscFunctionReturn(0);
}

/* The vector in whole numbers, if V is negative there. */
static json_t *negative_direction(const double *vector, const MatrixFunction *function, slong n)
{
    const double largest = vector_largest(vector, (int)n);
    fmpq *direction = _fmpq_vec_init(n + 1), *value = direction + n;
    for (slong j = 0; j < n; j++)
        fmpq_set_si(direction + j, lround(1e5 * vector[j] / largest), 1);
    matrix_function_evaluate(value, function, direction);
    json_t *json = fmpq_sgn(value) < 0 ? numbers_to_json(direction, n) : NULL;
    _fmpq_vec_clear(direction, n + 1);
    return json;
}

static PetscErrorCode describe_large(json_t **spectrum, const MatrixFunction *function, const Csr *P, bool definite)
{
    double *vector = ZEROS(double, P->rows), least = INFINITY;
    uint64_t seed = 1;

    PetscFunctionBeginUser;
    random_direction(vector, (int)P->rows, &seed);
    if (definite && csr_count(P) == P->rows)
        for (PetscInt i = 0; i < P->rows; i++)
            least = fmin(least, P->value[i]);
    else
        PetscCall(eigen_least(&least, vector, P));
    json_t *direction = !definite && least < 0 ? negative_direction(vector, function, P->rows) : NULL;
    *spectrum = NULL;
    if (definite || direction)
        *spectrum = json_pack("{so*sbso*}", "least_eigenvalue", definite == (least > 0) ? json_real(least) : NULL,
                              "positive_definite", definite, "direction", direction);
    flint_free(vector);
    PetscFunctionReturn(0);
}

PetscErrorCode flag_describe(json_t *lyapunov, json_t *proof, const MatrixFunction *function, const System *system)
{
    Csr P;
    json_t *identity, *spectrum;

    PetscFunctionBeginUser;
    csr_init_exact(&P, &function->coefficients);
    PetscCall(cholesky_identity(&identity, &P, P.rows));
    if (json_is_matrix_function(lyapunov))
        PetscCall(describe_large(&spectrum, function, &P, identity));
    else
        PetscCall(describe_small(&spectrum, function, system));
    const bool definite = json_is_true(json_object_get(spectrum, "positive_definite"));
    if (definite && identity)
        json_object_set(proof, "positive", identity);
    if (spectrum && (identity || !definite))
        json_object_set(lyapunov, "spectrum", spectrum);
    json_decref(spectrum);
    json_decref(identity);
    csr_clear(&P);
    PetscFunctionReturn(0);
}
