#include "proof/matrix/quadratic.h"

/* H'N H, where H z = (F x, lambda), or F x alone, lists the guards. */
typedef struct {
    SparseMatrix transposed, weighted; /* H' and N H */
} GuardProducts;

/* A product of two guards is nonnegative, and that of a wall with its own multiplier is 0. */
static bool weights_are_allowed(const SparseMatrix *N, slong walls, Error *error)
{
    for (slong i = 0; i < N->rows; i++)
        for (slong k = N->start[i]; k < N->start[i + 1]; k++)
            if (fmpz_sgn(N->value + k) < 0 && FLINT_ABS(N->column[k] - i) != walls)
                return error_set(error, ERROR_REJECTED, "the product of guards %ld and %d has a negative weight", i + 1,
                                 N->column[k] + 1);
    return sparse_matrix_is_symmetric(N) || error_set(error, ERROR_REJECTED, "the products are not symmetric");
}

static bool guard_products_init(GuardProducts *products, const json_t *identity, const Linear *linear, slong order,
                                Error *error)
{
    const slong multipliers = order - linear->n, guards = linear->m + multipliers;
    SparseMatrix N = {0}, H = {0};
    SparseBuilder builder = {0};
    if (json_object_get(identity, "products")) {
        sparse_builder_add_matrix(&builder, 0, 0, 1, &linear->F);
        for (slong i = 0; i < multipliers; i++)
            sparse_builder_add_si(&builder, linear->m + i, linear->n + i, 1, 1);
    }
    const bool ok = sparse_builder_finish(&H, &builder, guards, order, error) &&
                    identity_read(&N, identity, "products", guards, guards, error) &&
                    weights_are_allowed(&N, linear->m, error) &&
                    sparse_matrix_init_product(&products->weighted, &N, &H, error);
    sparse_matrix_init_transpose(&products->transposed, &H);
    sparse_matrix_clear(&N);
    sparse_matrix_clear(&H);
    return ok;
}

static bool is_positive_on_cone(ProductSum form, const json_t *identity, const Linear *linear, bool multipliers,
                                Share share, Error *error)
{
    Signs signs;
    GuardProducts products = {0};
    signs_init_cone(&signs, linear, multipliers);
    product_sum_add(&form, -1, &products.transposed, &products.weighted);
    const bool holds = guard_products_init(&products, identity, linear, signs.order, error) &&
                       remainder_dominates(form, identity, &signs, share, error);
    sparse_matrix_clear(&products.transposed);
    sparse_matrix_clear(&products.weighted);
    signs_clear(&signs);
    return holds;
}

bool quadratic_is_positive(const json_t *identity, const SparseMatrix *P, const Linear *linear, bool everywhere,
                           Share share, Error *error)
{
    const ProductSum form = {1, {{1, P, NULL}}};
    if (!everywhere)
        return is_positive_on_cone(form, identity, linear, false, share, error);
    Signs signs;
    signs_init_free(&signs, linear->n);
    const bool holds = remainder_dominates(form, identity, &signs, share, error);
    signs_clear(&signs);
    return holds;
}

/* The velocity is v = G z, with G = [A B]. */
static bool init_velocity(SparseMatrix *G, const Linear *linear, slong mode, Error *error)
{
    SparseBuilder builder = {0};
    sparse_builder_add_matrix(&builder, 0, 0, 1, linear->A + mode);
    sparse_builder_add_matrix(&builder, 0, linear->n, 1, &linear->B);
    return sparse_builder_finish(G, &builder, linear->n, linear->n + linear->m, error);
}

/* Y' = [P; -diag(b) F], so that 2 (Y z)'v = V' - 2 sum of b_i lambda_i (F v)_i. That sum is 0 at almost all times. */
static bool init_gradient(SparseMatrix *transposed, const SparseMatrix *P, const SparseMatrix *b, const Linear *linear,
                          Error *error)
{
    const SparseMatrix *F = &linear->F;
    SparseBuilder builder = {0};
    fmpz_t value, denominator;
    fmpz_init(value);
    fmpz_init(denominator);
    fmpz_mul(denominator, b->denominator, F->denominator);
    sparse_builder_add_matrix(&builder, 0, 0, 1, P);
    for (slong k = 0; k < sparse_matrix_count(b); k++)
        for (slong wall = b->column[k], l = F->start[wall]; l < F->start[wall + 1]; l++) {
            fmpz_mul(value, b->value + k, F->value + l);
            fmpz_neg(value, value);
            sparse_builder_add_fmpz(&builder, linear->n + wall, F->column[l], value, denominator);
        }
    fmpz_clear(denominator);
    fmpz_clear(value);
    return sparse_builder_finish(transposed, &builder, linear->n + linear->m, linear->n, error);
}

/* -V' = -z'(Y'G + G'Y) z. */
bool quadratic_decreases(const json_t *identity, const SparseMatrix *P, const Linear *linear, slong mode, Share share,
                         Error *error)
{
    SparseMatrix b = {0}, G = {0}, G_transposed = {0}, Y = {0}, Y_transposed = {0};
    bool holds = identity_read(&b, identity, "multipliers", 1, linear->m, error) &&
                 init_velocity(&G, linear, mode, error) && init_gradient(&Y_transposed, P, &b, linear, error);
    if (holds) {
        sparse_matrix_init_transpose(&G_transposed, &G);
        sparse_matrix_init_transpose(&Y, &Y_transposed);
        const ProductSum form = {2, {{-1, &Y_transposed, &G}, {-1, &G_transposed, &Y}}};
        holds = is_positive_on_cone(form, identity, linear, true, share, error);
    }
    sparse_matrix_clear(&Y_transposed);
    sparse_matrix_clear(&Y);
    sparse_matrix_clear(&G_transposed);
    sparse_matrix_clear(&G);
    sparse_matrix_clear(&b);
    return holds;
}
