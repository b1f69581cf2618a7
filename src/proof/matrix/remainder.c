#include "proof/matrix/remainder.h"

void signs_init_free(Signs *signs, slong order)
{
    *signs = (Signs){order, order, flint_calloc(order + 1, sizeof(bool)), flint_malloc((order + 1) * sizeof(slong))};
    for (slong j = 0; j < order; j++)
        signs->partner[j] = -1;
}

void signs_init_cone(Signs *signs, const Linear *linear, bool multipliers)
{
    const SparseMatrix *F = &linear->F;
    signs_init_free(signs, linear->n + (multipliers ? linear->m : 0));
    signs->states = linear->n;
    for (slong wall = 0; wall < linear->m; wall++) {
        const slong first = F->start[wall];
        const bool one_state = F->start[wall + 1] == first + 1 && fmpz_sgn(F->value + first) > 0;
        if (one_state)
            signs->nonnegative[F->column[first]] = true;
        if (multipliers) {
            signs->nonnegative[linear->n + wall] = true;
            signs->partner[linear->n + wall] = one_state ? F->column[first] : -1;
        }
    }
}

void signs_clear(Signs *signs)
{
    flint_free(signs->nonnegative);
    flint_free(signs->partner);
}

bool identity_read(SparseMatrix *matrix, const json_t *identity, const char *key, slong rows, slong columns,
                   Error *error)
{
    const json_t *json = json_object_get(identity, key);
    if (json)
        return sparse_matrix_from_json(matrix, json, rows, columns, error) || error_locate(error, "%s", key);
    sparse_matrix_init(matrix, FLINT_MAX(rows, 0), columns);
    return true;
}

/* Whether the term R_ij z_i z_j cannot be negative. */
static bool is_harmless(const Signs *signs, slong i, slong j, const fmpz_t entry)
{
    return signs->partner[i] == j || signs->partner[j] == i ||
           (signs->nonnegative[i] && signs->nonnegative[j] && fmpz_sgn(entry) >= 0);
}

/* With positive units u, 2 |z_i z_j| <= z_i^2 u_j / u_i + z_j^2 u_i / u_j. So z'R z is at least the sum of
 * slack_i z_i^2 / u_i, where slack_i is R_ii u_i less the sum of |R_ij| u_j over the harmful terms. */
static int sign_of_slack(const SumRow *row, slong i, const fmpz *units, const Signs *signs)
{
    const fmpz one = 1;
    fmpz_t slack;
    fmpz_init(slack);
    for (const int *j = row->column; j != row->column + row->count; j++) {
        const fmpz *entry = row->value + *j, *unit = units ? units + *j : &one;
        if (*j == i || (fmpz_sgn(entry) < 0 && !is_harmless(signs, i, *j, entry)))
            fmpz_addmul(slack, entry, unit);
        else if (!is_harmless(signs, i, *j, entry))
            fmpz_submul(slack, entry, unit);
    }
    const int sign = fmpz_sgn(slack);
    fmpz_clear(slack);
    return sign;
}

static bool rows_dominate(const ProductSum *remainder, const fmpz *units, const Signs *signs, Share share, Error *error)
{
    SumRow row;
    bool holds = sum_row_init(&row, remainder, error);
    for (slong i = share.index; holds && i < signs->order; i += share.count) {
        sum_row_compute(&row, i);
        holds = sign_of_slack(&row, i, units, signs) >= (i < signs->states) ||
                error_set(error, ERROR_REJECTED, "the diagonal of the remainder does not dominate its row %ld", i + 1);
    }
    sum_row_clear(&row);
    return holds;
}

static bool units_are_positive(const SparseMatrix *units, Error *error)
{
    slong positive = 0;
    for (slong k = 0; k < sparse_matrix_count(units); k++)
        positive += fmpz_sgn(units->value + k) > 0;
    return positive == units->columns || error_set(error, ERROR_REJECTED, "the units must be positive");
}

bool remainder_dominates(ProductSum form, const json_t *identity, const Signs *signs, Share share, Error *error)
{
    const bool has_units = json_object_get(identity, "units");
    SparseMatrix squares = {0}, transposed = {0}, units = {0};
    bool holds = (json_is_object(identity) || error_set(error, ERROR_REJECTED, "the identity is missing")) &&
                 identity_read(&squares, identity, "squares", -1, signs->order, error) &&
                 identity_read(&units, identity, "units", 1, signs->order, error) &&
                 (!has_units || units_are_positive(&units, error));
    if (holds) {
        sparse_matrix_init_transpose(&transposed, &squares);
        product_sum_add(&form, -1, &transposed, &squares);
        holds = rows_dominate(&form, has_units ? units.value : NULL, signs, share, error);
    }
    sparse_matrix_clear(&units);
    sparse_matrix_clear(&transposed);
    sparse_matrix_clear(&squares);
    return holds;
}
