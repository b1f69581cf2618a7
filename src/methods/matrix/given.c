#include "methods/matrix/given.h"

#include "flow/algebra.h"
#include "methods/matrix/cholesky.h"
#include "methods/matrix/sum.h"
#include "proof/matrix/products.h"

static const double MOST_WORK = 1e10, GUESS_PRECISION = 0.05;

static bool is_multiple_of_identity(const SparseMatrix *P)
{
    bool is = sparse_matrix_count(P) == P->rows;
    for (slong i = 0; is && i < P->rows; i++)
        is = P->start[i] == i && P->column[i] == i && fmpz_equal(P->value + i, P->value);
    return is;
}

/* The term 2 x'P B lambda of V' is 0 if P leaves each clamped state to itself, or if P B is a multiple of F'. */
static bool walls_are_idle(const Plant *plant, const SparseMatrix *P)
{
    if (!plant->clamps) {
        SparseMatrix normals;
        sparse_matrix_init_transpose(&normals, &plant->linear->F);
        const bool normal = sparse_matrix_equal(&normals, &plant->linear->B);
        sparse_matrix_clear(&normals);
        return normal && is_multiple_of_identity(P);
    }
    for (PetscInt wall = 0; wall < plant->m; wall++) {
        const PetscInt state = plant->F.index[wall];
        if (P->start[state + 1] != P->start[state] + 1)
            return false;
    }
    return true;
}

/* The products that cancel that term. */
static json_t *complements_to_json(const Plant *plant, const SparseMatrix *P)
{
    SparseBuilder N = {0};
    fmpz_t weight;
    fmpz_init(weight);
    fmpz_neg(weight, P->value);
    for (slong wall = 0; wall < plant->m; wall++) {
        sparse_builder_add_fmpz(&N, wall, plant->m + wall, weight, P->denominator);
        sparse_builder_add_fmpz(&N, plant->m + wall, wall, weight, P->denominator);
    }
    fmpz_clear(weight);
    return builder_to_json(&N, 2 * (slong)plant->m, 2 * (slong)plant->m);
}

/* -(P A + A'P) in the user's units. */
static void init_decrease(Csr *form, const Csr *P, const SparseMatrix *exact_A)
{
    Csr A, product, transposed;
    csr_init_exact(&A, exact_A);
    for (PetscInt k = 0; k < csr_count(&A); k++)
        A.value[k] = -A.value[k];
    csr_init_sum(&product, P, &A, 0, NULL);
    csr_init_transpose(&transposed, &product);
    csr_init_sum(form, &transposed, NULL, 1, &product);
    csr_clear(&transposed);
    csr_clear(&product);
    csr_clear(&A);
}

/* Without the positive entries between two signs. False if there are none. */
static bool init_harmful(Csr *harmful, const Csr *form, const bool *nonnegative)
{
    csr_init(harmful, form->columns);
    for (PetscInt i = 0; i < form->rows; i++) {
        for (PetscInt k = form->start[i]; k < form->start[i + 1]; k++)
            if (form->index[k] == i || form->value[k] < 0 || !nonnegative[i] || !nonnegative[form->index[k]])
                csr_push(harmful, form->index[k], form->value[k]);
        csr_end_row(harmful);
    }
    return csr_count(harmful) < csr_count(form);
}

static PetscErrorCode find_identity(json_t **identity, const Csr *form, const Plant *plant, PetscInt order)
{
    Csr harmful;

    PetscFunctionBeginUser;
    const bool differs = init_harmful(&harmful, form, plant->signs.nonnegative);
    PetscCall(cholesky_identity(identity, &harmful, order));
    csr_clear(&harmful);
    if (!*identity && differs)
        PetscCall(cholesky_identity(identity, form, order));
    PetscFunctionReturn(0);
}

/* The list ends at the first mode that has none. */
static PetscErrorCode find_decreases(json_t *list, const Plant *plant, const SparseMatrix *P, const Csr *rounded)
{
    PetscFunctionBeginUser;
    for (size_t mode = 0; mode < (size_t)plant->mode_count && mode == json_array_size(list); mode++) {
        Csr form;
        json_t *identity;
        if (csr_product_work(rounded, plant->A + mode) > MOST_WORK)
            break;
        init_decrease(&form, rounded, plant->linear->A + mode);
        PetscCall(find_identity(&identity, &form, plant, plant->n + plant->m));
        csr_clear(&form);
        if (identity && !plant->clamps)
            json_object_set_new(identity, "products", complements_to_json(plant, P));
        json_array_append_new(list, identity);
    }
    PetscFunctionReturn(0);
}

PetscErrorCode given_claim(const Job *job, const SparseMatrix *P)
{
    const Plant *plant = &job->plant;
    Csr rounded;
    SparseBuilder builder = {0};
    json_t *positive = NULL;

    PetscFunctionBeginUser;
    if (!walls_are_idle(plant, P))
        PetscFunctionReturn(0);
    json_t *decrease = json_array();
    csr_init_exact(&rounded, P);
    PetscCall(find_decreases(decrease, plant, P, &rounded));
    if (json_array_size(decrease) == (size_t)plant->mode_count)
        PetscCall(find_identity(&positive, &rounded, plant, plant->n));
    csr_clear(&rounded);
    if (positive && !job->candidate)
        sparse_builder_add_matrix(&builder, 0, 0, 1, P);
    if (positive)
        PetscCall(job_claim_quadratic(job, &builder, positive, json_incref(decrease)));
    json_decref(decrease);
    PetscFunctionReturn(0);
}

PetscErrorCode given_claim_norm(const Job *job)
{
    SparseMatrix P;

    PetscFunctionBeginUser;
    sparse_matrix_init_identity(&P, job->plant.n);
    PetscCall(given_claim(job, &P));
    sparse_matrix_clear(&P);
    PetscFunctionReturn(0);
}

/* If p'M < 0 and M q < 0 for a majorant M, then p_i / q_i is a diagonal function. Otherwise each state gets the weight
 * of its time constant. */
static PetscErrorCode guess_diagonal(double *weights, double *precision, const Job *job)
{
    const Plant *plant = &job->plant;
    SumWeights left, right = {0};

    PetscFunctionBeginUser;
    PetscCall(sum_find_weights(&left, job, false));
    if (left.precision > 0)
        PetscCall(sum_find_weights(&right, job, true));
    *precision = right.precision > 0 ? fmin(left.precision, right.precision) / 2 : GUESS_PRECISION;
    for (PetscInt i = 0; i < plant->n; i++)
        weights[i] = right.p && right.precision > 0 ? left.p[i] / right.p[i] : -1 / csr_diagonal(plant->A, i);
    flint_free(left.p);
    flint_free(right.p);
    PetscFunctionReturn(0);
}

PetscErrorCode given_claim_diagonal(const Job *job)
{
    const Plant *plant = &job->plant;
    SparseBuilder builder = {0};
    SparseMatrix P;
    Error ignored;
    double precision = 0;

    PetscFunctionBeginUser;
    if (!plant->clamps || plant_find_restless_state(plant) >= 0)
        PetscFunctionReturn(0);
    double *weights = ZEROS(double, plant->n);
    PetscCall(guess_diagonal(weights, &precision, job));
    for (PetscInt i = 0; i < plant->n; i++) {
        const double weight = weights[i] / plant->state_unit[i] / plant->state_unit[i];
        builder_add_rounded(&builder, i, i, weight, precision * weight);
    }
    if (sparse_builder_finish(&P, &builder, plant->n, plant->n, &ignored)) {
        fmpz_one(P.denominator); /* any positive multiple serves */
        PetscCall(given_claim(job, &P));
    }
    sparse_matrix_clear(&P);
    flint_free(weights);
    PetscFunctionReturn(0);
}
