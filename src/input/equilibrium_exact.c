/* Newton's method in long rationals. It solves an affine system in one step. For any other, the simplest fractions near
 * its limit are tried, and then an enclosure. */
#include "input/equilibrium_exact.h"

#include <flint/fmpq_vec.h>
#include <math.h>
#include <string.h>

#include "model/enclosure.h"
#include "model/matrix.h"
#include "model/multipliers.h"
#include "model/number.h"
#include "model/polynomial.h"

enum {
    WORKING_BITS = 512, /* after the point */
    ZERO_BITS = 200,    /* a value below 2^-ZERO_BITS is taken for 0 */
    RADIUS_BITS = 100,
    SPARE_BITS = 24,
    MOST_STEPS = 250,
    PATIENCE = 8,
    MOST_PIVOTS = 8,
};

typedef struct {
    const System *blend;
    fmpq *point; /* x, then lambda */
    fmpq *gaps;  /* w */
    bool *pushes, *slack;
    slong accuracy; /* the point is within about 2^accuracy of the limit */
} Refinement;

static const slong NOTHING = -(WORD(1) << 30); /* the exponent of 0 */

/* About log2 |value|. */
static slong exponent_of(const fmpq *value)
{
    return fmpq_is_zero(value) ? NOTHING : (slong)fmpz_bits(fmpq_numref(value)) - (slong)fmpz_bits(fmpq_denref(value));
}

/* To the nearest multiple of 2^-bits. */
static void round_to(fmpq *value, slong bits)
{
    fmpq_mul_2exp(value, value, bits + 1);
    fmpz_fdiv_q(fmpq_numref(value), fmpq_numref(value), fmpq_denref(value));
    fmpz_cdiv_q_2exp(fmpq_numref(value), fmpq_numref(value), 1);
    fmpz_one(fmpq_denref(value));
    fmpq_div_2exp(value, value, bits);
}

/* The simplest fraction within 2^exponent of the value. */
static void simplify(fmpq *simple, const fmpq *value, slong exponent)
{
    fmpq *ends = _fmpq_vec_init(2);
    fmpq_one(ends + 1);
    (exponent < 0 ? fmpq_div_2exp : fmpq_mul_2exp)(ends + 1, ends + 1, FLINT_ABS(exponent));
    fmpq_sub(ends, value, ends + 1);
    fmpq_add(ends + 1, value, ends + 1);
    if (fmpq_sgn(ends) * fmpq_sgn(ends + 1) <= 0)
        fmpq_zero(simple);
    else
        fmpq_simplest_between(simple, ends, ends + 1);
    _fmpq_vec_clear(ends, 2);
}

/* Brings [J | values] to echelon form; if J step = values has no solution, then its normal equations. */
static void init_solved(fmpq_mat_t echelon, const fmpq_mat_t rows)
{
    const slong k = fmpq_mat_ncols(rows) - 1;
    matrix_init_echelon(echelon, rows);
    slong first = 0;
    while (fmpq_mat_nrows(echelon) > 0 && fmpq_is_zero(fmpq_mat_entry(echelon, fmpq_mat_nrows(echelon) - 1, first)))
        first++;
    if (first < k)
        return;
    fmpq_mat_t jacobian, transpose, normal;
    matrix_init_block(jacobian, rows, 0, 0, fmpq_mat_nrows(rows), k);
    matrix_init_transpose(transpose, jacobian);
    matrix_init_product(normal, transpose, rows);
    fmpq_mat_clear(echelon);
    matrix_init_echelon(echelon, normal);
    MATRICES_CLEAR(jacobian, transpose, normal);
}

/* Takes one step, which leaves the entries without a pivot alone. Gives the exponents of its size and of the values. */
static slong newton_step(slong *residual, Balance *balance, bool affine)
{
    const slong k = balance->box.k;
    slong size = NOTHING;
    fmpq_mat_t rows, echelon;
    balance_linearise(rows, balance);
    *residual = NOTHING;
    for (slong i = 0; i < balance->count; i++) {
        *residual = FLINT_MAX(*residual, exponent_of(fmpq_mat_entry(rows, i, k)));
        for (slong j = 0; j <= k && !affine; j++)
            number_shorten(fmpq_mat_entry(rows, i, j), FLINT_BITS + WORKING_BITS / (k + 1));
    }
    init_solved(echelon, rows);
    for (slong i = 0, j = 0; i < fmpq_mat_nrows(echelon); i++) {
        while (fmpq_is_zero(fmpq_mat_entry(echelon, i, j)))
            j++;
        fmpq_sub(balance->box.centre + j, balance->box.centre + j, fmpq_mat_entry(echelon, i, k));
        size = FLINT_MAX(size, exponent_of(fmpq_mat_entry(echelon, i, k)));
        if (!affine && *residual != NOTHING)
            round_to(balance->box.centre + j, WORKING_BITS + SPARE_BITS);
    }
    MATRICES_CLEAR(rows, echelon);
    return size;
}

static bool is_affine(const Balance *balance)
{
    for (slong i = 0; i < balance->count; i++)
        if (fmpq_mpoly_total_degree_si(balance->equations + i, balance->box.ctx) > 1)
            return false;
    return true;
}

/* Steps are slow to shrink towards a degenerate root, so it ends only when they no longer do. */
static bool converge(slong *accuracy, Balance *balance)
{
    const bool affine = is_affine(balance);
    slong residual = 0, record = WORD_MAX;
    *accuracy = 0;
    for (int step = 0, idle = 0; step < MOST_STEPS && idle<PATIENCE && * accuracy> - WORKING_BITS; step++) {
        *accuracy = newton_step(&residual, balance, affine);
        idle = *accuracy < record ? 0 : idle + 1;
        record = FLINT_MIN(record, *accuracy);
    }
    *accuracy = residual == NOTHING ? NOTHING : FLINT_MAX(*accuracy, -WORKING_BITS);
    return residual < -RADIUS_BITS;
}

/* Solves the equations of the marked rows from the point. With `bits`, it then rounds the free entries to those. */
static bool solve_piece(Refinement *refinement, slong bits)
{
    const System *blend = refinement->blend;
    Balance balance;
    Error ignored;
    if (!balance_init(&balance, blend, refinement->pushes, refinement->slack, &ignored))
        return false;
    for (slong j = 0; j < balance.box.k; j++)
        fmpq_set(balance.box.centre + j, refinement->point + balance.entries[j]);
    const bool solved = converge(&refinement->accuracy, &balance);
    for (slong j = 0; bits && j < balance.box.k; j++)
        round_to(balance.box.centre + j, bits);
    balance_point(refinement->point, &balance);
    system_gaps(refinement->gaps, blend, refinement->point, refinement->point + blend->n);
    balance_clear(&balance);
    return solved;
}

static int sign_of(const Refinement *refinement, const fmpq *value)
{
    return exponent_of(value) > FLINT_MAX(refinement->accuracy + SPARE_BITS, -ZERO_BITS) ? fmpq_sgn(value) : 0;
}

/* Floating point may have misjudged a row. The first that is wrong changes sides, as in Murty's method. */
static bool solve(Refinement *refinement)
{
    const System *blend = refinement->blend;
    for (int pivot = 0; pivot < MOST_PIVOTS && solve_piece(refinement, 0); pivot++) {
        slong row = 0;
        while (row < blend->m && sign_of(refinement, refinement->gaps + row) >= 0 &&
               sign_of(refinement, refinement->point + blend->n + row) >= 0)
            row++;
        if (row == blend->m)
            return true;
        refinement->slack[row] = refinement->pushes[row];
        refinement->pushes[row] = !refinement->slack[row];
    }
    return false;
}

/* Multiplying by q has made roots of the points where f and q both vanish. */
static bool is_defined(const Refinement *refinement)
{
    const System *blend = refinement->blend;
    fmpq *q = _fmpq_vec_init(1);
    fmpq_one(q);
    if (blend->modes->q)
        polynomial_evaluate(q, blend->modes->q, refinement->point, blend->ctx);
    const bool defined = refinement->accuracy == NOTHING ? !fmpq_is_zero(q) : sign_of(refinement, q);
    _fmpq_vec_clear(q, 1);
    return defined;
}

static Equilibrium *recognise(const Refinement *refinement, const System *system)
{
    fmpq *x = _fmpq_vec_init(system->n);
    bool short_enough = true;
    for (slong j = 0; j < system->n; j++) {
        fmpq_set(x + j, refinement->point + j);
        if (refinement->accuracy == NOTHING)
            continue;
        simplify(x + j, x + j, refinement->accuracy + SPARE_BITS / 2);
        /* Any number is that near to a fraction with half as many bits. */
        short_enough = short_enough && 2 * (slong)fmpz_bits(fmpq_denref(x + j)) < -refinement->accuracy - SPARE_BITS;
    }
    Equilibrium *rest = short_enough ? equilibrium_at(system, x) : NULL;
    _fmpq_vec_clear(x, system->n);
    return rest;
}

/* The radius is small beside 1, and beside each entry and gap that is not 0. */
static Equilibrium *enclose(bool *proved, Refinement *refinement)
{
    const System *blend = refinement->blend;
    const slong n = blend->n, m = blend->m;
    slong least = 0;
    for (slong j = 0; j < n + 2 * m; j++)
        if (sign_of(refinement, refinement->point + j))
            least = FLINT_MIN(least, exponent_of(refinement->point + j));
    for (slong row = 0; row < m; row++) {
        refinement->pushes[row] = sign_of(refinement, refinement->point + n + row) > 0;
        refinement->slack[row] = sign_of(refinement, refinement->gaps + row) > 0;
    }
    solve_piece(refinement, RADIUS_BITS - least + SPARE_BITS);
    Equilibrium *rest = equilibrium_create(blend);
    for (slong j = 0; j < n + m; j++)
        fmpq_set(rest->x + j, refinement->point + j);
    fmpq_one(rest->radius);
    fmpq_div_2exp(rest->radius, rest->radius, RADIUS_BITS - least);
    Error ignored;
    *proved = enclosure_check(blend, rest, &ignored);
    return rest;
}

/* Entries that no equation binds keep their start, so that should be short. */
static bool take_guess(Refinement *refinement, const Guess *guess)
{
    const System *blend = refinement->blend;
    for (slong j = 0; j < blend->n + blend->m; j++) {
        if (!isfinite(guess->point[j]))
            return false;
        fmpq *entry = refinement->point + j;
        number_set_double(entry, guess->point[j]);
        if (!fmpq_is_zero(entry))
            simplify(entry, entry, exponent_of(entry) - SPARE_BITS);
    }
    for (slong row = 0; row < blend->m; row++) {
        refinement->pushes[row] = guess->active[row];
        refinement->slack[row] = !guess->active[row];
    }
    return true;
}

Equilibrium *equilibrium_refine(bool *proved, const System *system, const System *blend, const Guess *guess)
{
    const slong n = blend->n, m = blend->m;
    Refinement refinement = {.blend = blend, .point = _fmpq_vec_init(n + 2 * m)};
    refinement.gaps = refinement.point + n + m;
    refinement.pushes = flint_calloc(2 * m + 1, sizeof(bool));
    refinement.slack = refinement.pushes + m;
    const bool solved = take_guess(&refinement, guess) && solve(&refinement) && is_defined(&refinement);
    Equilibrium *rest = solved ? recognise(&refinement, system) : NULL;
    *proved = true;
    if (solved && !rest && refinement.accuracy != NOTHING && system->mode_count == 1)
        rest = enclose(proved, &refinement);
    flint_free(refinement.pushes);
    _fmpq_vec_clear(refinement.point, n + 2 * m);
    return rest;
}
