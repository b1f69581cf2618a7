#include "model/enclosure.h"

#include <flint/fmpq_vec.h>
#include <math.h>

#include "model/limits.h"
#include "model/matrix.h"
#include "model/polyhedron.h"
#include "model/polynomial.h"

enum { INVERSE_BITS = 128, LEAST_RADIUS_BITS = 64 };

void number_shorten(fmpq *value, slong bits)
{
    const slong shift = bits + (slong)fmpz_bits(fmpq_denref(value)) - (slong)fmpz_bits(fmpq_numref(value));
    (shift >= 0 ? fmpq_mul_2exp : fmpq_div_2exp)(value, value, FLINT_ABS(shift));
    fmpz_tdiv_q(fmpq_numref(value), fmpq_numref(value), fmpq_denref(value));
    fmpz_one(fmpq_denref(value));
    (shift >= 0 ? fmpq_div_2exp : fmpq_mul_2exp)(value, value, FLINT_ABS(shift));
}

/* As rows over (x, lambda, 1): each w, each lambda, and the equalities. */
static void init_linear_parts(fmpq_mat_t rows, const System *system)
{
    const slong n = system->n, m = system->m;
    fmpq_mat_init(rows, 2 * m + fmpq_mat_nrows(system->E), n + m + 1);
    matrix_put(rows, 0, 0, system->F);
    matrix_put(rows, 0, n, system->D);
    matrix_put(rows, 0, n + m, system->c);
    for (slong i = 0; i < m; i++)
        fmpq_one(fmpq_mat_entry(rows, m + i, n + i));
    matrix_put(rows, 2 * m, 0, system->E);
    matrix_put(rows, 2 * m, n + m, system->e);
}

/* The last column of the kernel ends in 1 if the linear equations have a solution. */
static bool init_basis(fmpq_mat_t basis, const System *system, const bool *pushes, const bool *slack)
{
    const slong m = system->m;
    fmpq_mat_t rows, zeros;
    init_linear_parts(rows, system);
    bool *vanishes = flint_malloc(fmpq_mat_nrows(rows) + 1);
    for (slong i = 0; i < fmpq_mat_nrows(rows); i++)
        vanishes[i] = i < m ? !slack[i] : i >= 2 * m || !pushes[i - m];
    matrix_init_chosen(zeros, rows, vanishes, NULL);
    matrix_init_kernel(basis, zeros);
    flint_free(vanishes);
    MATRICES_CLEAR(rows, zeros);
    const slong k = fmpq_mat_ncols(basis) - 1;
    return k >= 0 && fmpq_is_one(fmpq_mat_entry(basis, system->n + m, k));
}

/* Sets `velocity` to f + q B lambda, in t. */
static bool set_velocity(fmpq_mpoly_struct *velocity, Balance *balance, const System *system, Error *error)
{
    const fmpq_mpoly_ctx_struct *ctx = balance->box.ctx;
    const Mode *mode = system->modes;
    fmpq_mpoly_struct *point = polynomials_from_rows(balance->basis, ctx);
    fmpq_mpoly_t push;
    fmpq_mpoly_init(push, ctx);
    fmpq_mpoly_one(balance->q, ctx);
    bool ok = !mode->q || polynomial_compose(balance->q, mode->q, point, system->ctx, ctx, error);
    for (slong i = 0; ok && i < system->n; i++) {
        ok = polynomial_compose(velocity + i, mode->f + i, point, system->ctx, ctx, error);
        fmpq_mpoly_zero(push, ctx);
        polynomial_add_product(push, system->B, i, point + system->n, ctx);
        fmpq_mpoly_mul(push, push, balance->q, ctx);
        fmpq_mpoly_add(velocity + i, velocity + i, push, ctx);
    }
    fmpq_mpoly_clear(push, ctx);
    polynomials_destroy(point, fmpq_mat_nrows(balance->basis), ctx);
    return ok;
}

/* Keeps those of the `count` equations that are no sum of multiples of earlier ones. Gaussian elimination on their
 * leading terms tells, on copies. */
static void keep_independent(Balance *balance, slong count)
{
    const fmpq_mpoly_ctx_struct *ctx = balance->box.ctx;
    fmpq_mpoly_struct *reduced = polynomials_create(count, ctx);
    fmpq_mpoly_t term;
    fmpq_t factor;
    fmpq_mpoly_init(term, ctx);
    fmpq_init(factor);
    for (slong i = 0; i < count; i++) {
        fmpq_mpoly_struct *rest = reduced + balance->count;
        fmpq_mpoly_set(rest, balance->equations + i, ctx);
        for (const fmpq_mpoly_struct *earlier = reduced; earlier < rest; earlier++) {
            fmpq_mpoly_get_term_monomial(term, earlier, 0, ctx);
            fmpq_mpoly_get_coeff_fmpq_monomial(factor, rest, term, ctx);
            fmpq_mpoly_scalar_mul_fmpq(term, earlier, factor, ctx);
            fmpq_mpoly_sub(rest, rest, term, ctx);
        }
        if (fmpq_mpoly_is_zero(rest, ctx))
            continue;
        fmpq_mpoly_make_monic(rest, rest, ctx);
        fmpq_mpoly_swap(balance->equations + balance->count++, balance->equations + i, ctx);
    }
    for (slong i = balance->count; i < count; i++)
        fmpq_mpoly_clear(balance->equations + i, ctx);
    fmpq_clear(factor);
    fmpq_mpoly_clear(term, ctx);
    polynomials_destroy(reduced, count, ctx);
}

/* The equalities push along their normals, so the velocity must vanish only across them. */
static bool set_equations(Balance *balance, const System *system, Error *error)
{
    const fmpq_mpoly_ctx_struct *ctx = balance->box.ctx;
    fmpq_mat_t kernel, across;
    matrix_init_kernel(kernel, system->E);
    matrix_init_transpose(across, kernel);
    const slong count = fmpq_mat_nrows(across);
    fmpq_mpoly_struct *velocity = polynomials_create(system->n, ctx);
    const bool ok = set_velocity(velocity, balance, system, error);
    balance->equations = polynomials_create(count, ctx);
    for (slong i = 0; ok && i < count; i++)
        polynomial_add_product(balance->equations + i, across, i, velocity, ctx);
    keep_independent(balance, count);
    polynomials_destroy(velocity, system->n, ctx);
    MATRICES_CLEAR(kernel, across);
    return ok;
}

bool balance_init(Balance *balance, const System *system, const bool *pushes, const bool *slack, Error *error)
{
    *balance = (Balance){0};
    if (!init_basis(balance->basis, system, pushes, slack)) {
        fmpq_mat_clear(balance->basis);
        return error_set(error, ERROR_REJECTED, "the walls of the stated equilibrium do not meet");
    }
    const slong k = fmpq_mat_ncols(balance->basis) - 1;
    box_init(&balance->box, k);
    balance->q = polynomials_create(1, balance->box.ctx);
    balance->entries = flint_calloc(k + 1, sizeof(slong));
    for (slong j = 0; j < k; j++)
        for (slong i = 0; i < system->n + system->m; i++)
            if (!fmpq_is_zero(fmpq_mat_entry(balance->basis, i, j)))
                balance->entries[j] = i;
    if (set_equations(balance, system, error))
        return true;
    balance_clear(balance);
    return false;
}

void balance_clear(Balance *balance)
{
    polynomials_destroy(balance->equations, balance->count, balance->box.ctx);
    polynomials_destroy(balance->q, 1, balance->box.ctx);
    flint_free(balance->entries);
    box_clear(&balance->box);
    fmpq_mat_clear(balance->basis);
}

void balance_linearise(fmpq_mat_t rows, const Balance *balance)
{
    const Box *box = &balance->box;
    fmpq_mpoly_t derivative;
    fmpq_mpoly_init(derivative, box->ctx);
    fmpq_mat_init(rows, balance->count, box->k + 1);
    for (slong i = 0; i < balance->count; i++) {
        for (slong j = 0; j < box->k; j++) {
            fmpq_mpoly_derivative(derivative, balance->equations + i, j, box->ctx);
            box_evaluate(fmpq_mat_entry(rows, i, j), derivative, box->centre, box);
        }
        box_evaluate(fmpq_mat_entry(rows, i, box->k), balance->equations + i, box->centre, box);
    }
    fmpq_mpoly_clear(derivative, box->ctx);
}

void balance_point(fmpq *point, const Balance *balance)
{
    const slong k = balance->box.k;
    for (slong i = 0; i + 1 < fmpq_mat_nrows(balance->basis); i++) {
        _fmpq_vec_dot(point + i, fmpq_mat_entry(balance->basis, i, 0), balance->box.centre, k);
        fmpq_add(point + i, point + i, fmpq_mat_entry(balance->basis, i, k));
    }
}

/* The sum of the sizes of a row's entries, without its last. */
static void row_size(fmpq_t sum, const fmpq_mat_t rows, slong row)
{
    fmpq_zero(sum);
    for (slong j = 0; j + 1 < fmpq_mat_ncols(rows); j++)
        (fmpq_sgn(fmpq_mat_entry(rows, row, j)) < 0 ? fmpq_sub : fmpq_add)(sum, sum, fmpq_mat_entry(rows, row, j));
}

/* Each w and each lambda must be 0 at the stated point, or else positive at all points within the radius. */
static bool mark_rows(const System *system, Equilibrium *rest)
{
    const slong m = system->m, size = system->n + m;
    fmpq_mat_t rows;
    fmpq_t value, spread;
    init_linear_parts(rows, system);
    fmpq_init(value);
    fmpq_init(spread);
    bool holds = true;
    for (slong i = 0; holds && i < 2 * m; i++) {
        _fmpq_vec_dot(value, fmpq_mat_entry(rows, i, 0), rest->x, size);
        fmpq_add(value, value, fmpq_mat_entry(rows, i, size));
        row_size(spread, rows, i);
        fmpq_mul(spread, spread, rest->radius);
        const bool positive = fmpq_cmp(value, spread) > 0;
        *(i < m ? rest->slack + i : rest->pushes + i - m) = positive;
        holds = fmpq_is_zero(value) || (positive && (i < m || !rest->slack[i - m]));
    }
    fmpq_clear(value);
    fmpq_clear(spread);
    fmpq_mat_clear(rows);
    return holds;
}

/* The largest cube of t about the stated point that keeps every entry of (x, lambda) within the radius. */
static void set_box(Balance *balance, const Equilibrium *rest)
{
    fmpq_t widest, size;
    fmpq_init(widest);
    fmpq_init(size);
    for (slong i = 0; i < fmpq_mat_nrows(balance->basis); i++) {
        row_size(size, balance->basis, i);
        if (fmpq_cmp(size, widest) > 0)
            fmpq_set(widest, size);
    }
    for (slong j = 0; j < balance->box.k; j++) {
        fmpq_set(balance->box.centre + j, rest->x + balance->entries[j]);
        fmpq_div(balance->box.radius + j, rest->radius, widest);
    }
    fmpq_clear(widest);
    fmpq_clear(size);
}

static bool work_fits(const Balance *balance, Error *error)
{
    const Box *box = &balance->box;
    const double k = (double)box->k, words = 1 + numbers_words(box->centre, box->k) + numbers_words(box->radius, 1);
    double work = pow(k, 4);
    for (slong i = 0; i <= balance->count; i++) {
        const fmpq_mpoly_struct *p = i < balance->count ? balance->equations + i : balance->q;
        const double degree = (double)fmpq_mpoly_total_degree_si(p, box->ctx) + 1;
        const double size = degree * words + (double)polynomial_term_words(p, box->ctx);
        work += (double)fmpq_mpoly_length(p, box->ctx) * degree * size * sqrt(size);
    }
    return work <= LIMIT_CONE_WORK ||
           error_set(error, ERROR_INPUT, "enclosing an irrational equilibrium would pass the limit of %.0e steps",
                     (double)LIMIT_CONE_WORK);
}

/* Where the equations are too few, further ones hold some of t at the centre. Sets `jacobian` for all of them. */
static void complete_equations(Balance *balance, fmpq_mat_t jacobian)
{
    Box *box = &balance->box;
    const slong k = box->k, given = balance->count;
    bool *is_bound = flint_calloc(k + 2, sizeof(bool));
    fmpq_mat_t rows, columns;
    balance_linearise(rows, balance);
    for (slong i = 0; i < given; i++)
        for (slong j = 0; j < k; j++) {
            number_shorten(fmpq_mat_entry(rows, i, j), INVERSE_BITS);
            fmpq_set(fmpq_mat_entry(jacobian, i, j), fmpq_mat_entry(rows, i, j));
        }
    matrix_init_transpose(columns, rows);
    if (given < k)
        matrix_mark_independent(is_bound, columns);
    balance->equations = flint_realloc(balance->equations, (k + 1) * sizeof(fmpq_mpoly_struct));
    for (slong j = 0; j < k && balance->count < k; j++) {
        if (is_bound[j])
            continue;
        fmpq_one(fmpq_mat_entry(jacobian, balance->count, j));
        fmpq_mpoly_struct *equation = balance->equations + balance->count++;
        fmpq_mpoly_init(equation, box->ctx);
        fmpq_mpoly_gen(equation, j, box->ctx);
        fmpq_mpoly_sub_fmpq(equation, equation, box->centre + j, box->ctx);
    }
    MATRICES_CLEAR(rows, columns);
    flint_free(is_bound);
}

static bool holds_zero(Balance *balance)
{
    const slong k = balance->box.k;
    if (balance->count > k)
        return false;
    fmpq_mat_t jacobian, inverse;
    fmpq_mat_init(jacobian, k, k);
    fmpq_mat_init(inverse, k, k);
    complete_equations(balance, jacobian);
    bool holds = k == 0 || fmpq_mat_inv(inverse, jacobian);
    for (slong i = 0; i < k; i++)
        for (slong j = 0; j < k; j++)
            number_shorten(fmpq_mat_entry(inverse, i, j), INVERSE_BITS);
    holds = holds && box_holds_zero(balance->equations, inverse, &balance->box);
    MATRICES_CLEAR(jacobian, inverse);
    return holds;
}

/* Text, reports and programs take the stated point for x*. */
static bool is_narrow(const fmpq *radius, Error *error)
{
    fmpq_t scaled;
    fmpq_init(scaled);
    fmpq_mul_2exp(scaled, radius, LEAST_RADIUS_BITS);
    const bool narrow = fmpq_cmp_ui(scaled, 1) <= 0;
    fmpq_clear(scaled);
    return narrow ||
           error_set(error, ERROR_REJECTED, "the radius of the equilibrium is above 2^-%d", LEAST_RADIUS_BITS);
}

bool enclosure_check(const System *system, Equilibrium *rest, Error *error)
{
    if (fmpq_sgn(rest->radius) <= 0 || system->mode_count > 1)
        return error_set(error, ERROR_REJECTED, "an enclosed equilibrium needs a positive radius and a single mode");
    if (!polyhedron_contains(system, rest->x) || !mark_rows(system, rest))
        return error_set(error, ERROR_REJECTED, "the stated equilibrium is none: a wall or a multiplier is wrong");
    Balance balance;
    if (!is_narrow(rest->radius, error) || !balance_init(&balance, system, rest->pushes, rest->slack, error))
        return false;
    set_box(&balance, rest);
    bool holds = work_fits(&balance, error);
    const Sign sign = holds ? box_sign(balance.q, &balance.box) : SIGN_UNKNOWN;
    holds = holds &&
            (sign == SIGN_POSITIVE || sign == SIGN_NEGATIVE ||
             error_set(error, ERROR_REJECTED, "a denominator may vanish at the equilibrium")) &&
            (holds_zero(&balance) ||
             error_set(error, ERROR_REJECTED, "the stated equilibrium is not shown to lie within its radius of one"));
    balance_clear(&balance);
    rest->common = true;
    return holds;
}
