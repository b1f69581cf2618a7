/* The unknowns are z = (x, lambda, rate) = centre + radii * d, entry by entry, with |d| <= 1. The equations are
 * A x + B lambda - rate x = 0, and (F x)_i = 0 for each wall that pushes. Each is multiplied by its scale, and one
 * without a scale must hold for every d. The others read  E + M d - q(d) = 0,  where q_i = scale_i dx_i drate. If M is
 * square with M'M > I, and |E| and |q| are at most 1/2, then d -> inv(M) (q(d) - E) maps the ball into itself, and so
 * has a fixed point. */
#include "proof/matrix/eigenray.h"

#include <flint/fmpq_vec.h>

typedef struct {
    const Linear *linear;
    slong size; /* n + m + 1 */
    fmpq *centre, *radii, *scales;
    slong *place; /* of each unknown among those with a radius */
    slong unknowns, equations;
    SparseBuilder M;
    fmpq_t residual; /* |E|^2 */

    /* The row at hand: its value at the centre, and a bound on the linear part of its change. */
    const fmpq *scale;
    fmpq_t value, reach, term;
} Ellipsoid;

static bool read_vector(fmpq *vector, slong size, const json_t *json, const char *key, Error *error)
{
    SparseMatrix row;
    const bool ok = identity_read(&row, json, key, 1, size, error);
    for (slong k = 0; ok && k < sparse_matrix_count(&row); k++)
        fmpq_set_fmpz_frac(vector + row.column[k], row.value + k, row.denominator);
    sparse_matrix_clear(&row);
    return ok;
}

static bool number_unknowns(Ellipsoid *e, Error *error)
{
    for (slong j = 0; j < e->size; j++) {
        if (fmpq_sgn(e->radii + j) < 0 || fmpq_sgn(e->scales + j) < 0)
            return error_set(error, ERROR_REJECTED, "a radius or a scale is negative");
        e->place[j] = fmpq_is_zero(e->radii + j) ? -1 : e->unknowns++;
    }
    return true;
}

static void start_row(Ellipsoid *e, slong row)
{
    e->scale = e->scales + row;
    fmpq_zero(e->value);
    fmpq_zero(e->reach);
}

/* The row changes by `slope` times the change of unknown j. */
static void add_slope(Ellipsoid *e, const fmpq_t slope, slong j)
{
    if (e->place[j] < 0)
        return;
    fmpq_mul(e->term, slope, e->radii + j);
    (fmpq_sgn(e->term) > 0 ? fmpq_add : fmpq_sub)(e->reach, e->reach, e->term);
    fmpq_mul(e->term, e->term, e->scale);
    sparse_builder_add(&e->M, e->equations, e->place[j], e->term);
}

/* Adds a row of the matrix, whose columns are the unknowns from `first` on. */
static void add_terms(Ellipsoid *e, const SparseMatrix *matrix, slong row, slong first)
{
    fmpq_t entry;
    fmpq_init(entry);
    for (slong k = matrix->start[row]; k < matrix->start[row + 1]; k++) {
        const slong j = first + matrix->column[k];
        if (e->place[j] < 0 && fmpq_is_zero(e->centre + j))
            continue;
        fmpq_set_fmpz_frac(entry, matrix->value + k, matrix->denominator);
        fmpq_addmul(e->value, entry, e->centre + j);
        add_slope(e, entry, j);
    }
    fmpq_clear(entry);
}

static bool end_equation(Ellipsoid *e)
{
    if (fmpq_is_zero(e->scale))
        return fmpq_is_zero(e->value) && fmpq_is_zero(e->reach);
    fmpq_mul(e->term, e->value, e->scale);
    fmpq_addmul(e->residual, e->term, e->term);
    e->equations++;
    return true;
}

static bool is_at_most(const fmpq_t value, slong reciprocal)
{
    const fmpq bound = {1, reciprocal};
    return fmpq_cmp(value, &bound) <= 0;
}

/* (A x + B lambda)_i = rate x_i. As |d| <= 1, |q| is at most the largest of scale_i radius_i radius_rate. */
static bool add_velocity(Ellipsoid *e, slong i, slong mode)
{
    const slong rate = e->size - 1;
    fmpq_t slope;
    fmpq_init(slope);
    start_row(e, i);
    add_terms(e, e->linear->A + mode, i, 0);
    add_terms(e, &e->linear->B, i, e->linear->n);
    fmpq_submul(e->value, e->centre + rate, e->centre + i);
    fmpq_neg(slope, e->centre + rate);
    add_slope(e, slope, i);
    fmpq_neg(slope, e->centre + i);
    add_slope(e, slope, rate);
    fmpq_mul(slope, e->radii + i, e->radii + rate);
    fmpq_add(e->reach, e->reach, slope);
    fmpq_mul(slope, slope, e->scale);
    const bool holds = is_at_most(slope, 2) && end_equation(e);
    fmpq_clear(slope);
    return holds;
}

/* Either lambda_i >= 0 throughout, and (F x)_i = 0 is an equation; or lambda_i = 0, and (F x)_i >= 0 throughout. */
static bool add_wall(Ellipsoid *e, slong wall)
{
    const slong multiplier = e->linear->n + wall;
    start_row(e, multiplier);
    add_terms(e, &e->linear->F, wall, 0);
    if (fmpq_cmp(e->centre + multiplier, e->radii + multiplier) < 0)
        return false;
    if (!fmpq_is_zero(e->centre + multiplier) || !fmpq_is_zero(e->scale))
        return end_equation(e);
    return fmpq_cmp(e->value, e->reach) >= 0;
}

static bool check_signs(Ellipsoid *e, bool growing, Error *error)
{
    const fmpq *rate = e->centre + e->size - 1, *radius = e->radii + e->size - 1;
    if (growing ? fmpq_cmp(rate, radius) <= 0 : !fmpq_is_zero(rate) || !fmpq_is_zero(radius))
        return error_set(error, ERROR_REJECTED, "the rate is not surely %s", growing ? "positive" : "0");
    for (slong j = 0; j < e->linear->n; j++) {
        fmpq_abs(e->term, e->centre + j);
        if (fmpq_cmp(e->term, e->radii + j) > 0)
            return true;
    }
    return error_set(error, ERROR_REJECTED, "the ray may be the origin");
}

static bool check_rows(Ellipsoid *e, slong mode, Error *error)
{
    for (slong i = 0; i < e->linear->n; i++)
        if (!add_velocity(e, i, mode))
            return error_set(error, ERROR_REJECTED, "the velocity of state %ld need not follow the ray", i + 1);
    for (slong wall = 0; wall < e->linear->m; wall++)
        if (!add_wall(e, wall))
            return error_set(error, ERROR_REJECTED, "the ray need not be complementary at wall %ld", wall + 1);
    if (e->equations != e->unknowns)
        return error_set(error, ERROR_REJECTED, "the ray has %ld equations for %ld unknowns", e->equations,
                         e->unknowns);
    return is_at_most(e->residual, 4) ||
           error_set(error, ERROR_REJECTED, "the centre misses its equations by too much");
}

static bool check_expansion(Ellipsoid *e, const json_t *proof, Share share, Error *error)
{
    SparseMatrix M, transposed, identity;
    Signs signs;
    bool holds = sparse_builder_finish(&M, &e->M, e->unknowns, e->unknowns, error);
    sparse_matrix_init_transpose(&transposed, &M);
    sparse_matrix_init_identity(&identity, e->unknowns);
    signs_init_free(&signs, e->unknowns);
    const ProductSum form = {2, {{1, &transposed, &M}, {-1, &identity, NULL}}};
    holds = holds && remainder_dominates(form, proof, &signs, share, error);
    signs_clear(&signs);
    sparse_matrix_clear(&identity);
    sparse_matrix_clear(&transposed);
    sparse_matrix_clear(&M);
    return holds;
}

bool eigenray_check(const json_t *witness, const json_t *proof, const Linear *linear, slong mode, bool growing,
                    Share share, Error *error)
{
    const slong size = linear->n + linear->m + 1;
    Ellipsoid e = {.linear = linear, .size = size, .centre = _fmpq_vec_init(3 * size)};
    e.radii = e.centre + size;
    e.scales = e.radii + size;
    e.place = flint_malloc(size * sizeof *e.place);
    fmpq *const numbers[] = {e.residual, e.value, e.reach, e.term};
    for (size_t k = 0; k < sizeof numbers / sizeof *numbers; k++)
        fmpq_init(numbers[k]);
    const bool holds =
        read_vector(e.centre, size, witness, "centre", error) && read_vector(e.radii, size, proof, "radii", error) &&
        read_vector(e.scales, size - 1, proof, "scales", error) && number_unknowns(&e, error) &&
        check_signs(&e, growing, error) && check_rows(&e, mode, error) && check_expansion(&e, proof, share, error);
    for (size_t k = 0; k < sizeof numbers / sizeof *numbers; k++)
        fmpq_clear(numbers[k]);
    sparse_builder_clear(&e.M);
    flint_free(e.place);
    _fmpq_vec_clear(e.centre, 3 * size);
    return holds;
}
