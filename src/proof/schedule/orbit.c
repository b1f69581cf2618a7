#include "proof/schedule/orbit.h"

#include "conditions/frame.h"
#include "model/box.h"
#include "model/matrix.h"
#include "model/number.h"

enum { MAX_POINT_WORDS = 8, MAX_PRODUCTS = 20000000 };

/* Scales the point, in the cycle's units, so that its entry at the pivot is the greatest and of size 1. */
static bool read_point(Ball *x, slong *pivot, const json_t *json, const Cycle *cycle, Error *error)
{
    const slong n = fmpq_mat_nrows(x->centre);
    fmpq *entries = fmpq_mat_entry(x->centre, 0, 0);
    if (!numbers_from_json(entries, n, json, error))
        return error_locate(error, "point");
    for (slong i = 0; i < n; i++)
        scale_by_power_of_two(entries + i, entries + i, -cycle->units[i]);
    fmpq_t size;
    fmpq_init(size);
    greatest_row_sum(size, x->centre);
    for (slong i = 0; i < n && !fmpq_is_zero(size); i++) {
        fmpq_div(entries + i, entries + i, size);
        *pivot = fmpq_is_pm1(entries + i) ? i : *pivot;
    }
    const bool read = !fmpq_is_zero(size) || error_set(error, ERROR_REJECTED, "the point is the origin");
    fmpq_clear(size);
    return read &&
           (numbers_words(entries, n) <= MAX_POINT_WORDS ||
            error_set(error, ERROR_INPUT, "the point passes the limit of %d bits", MAX_POINT_WORDS * FLINT_BITS));
}

/* With M the centre of the flow and mu = (M x)_p / x_p, it sets |M x - mu x| and the norm of the inverse of M - mu I
 * with its column p replaced by x. Returns false if that is singular. */
static bool measure_eigenvector(fmpq *mu, fmpq *residual, fmpq *gain, const fmpq_mat_t M, const fmpq_mat_t x, slong p)
{
    fmpq_mat_t image, bordered;
    matrix_init_product(image, M, x);
    fmpq_mat_init_set(bordered, M);
    fmpq_div(mu, fmpq_mat_entry(image, p, 0), fmpq_mat_entry(x, p, 0));
    for (slong i = 0; i < fmpq_mat_nrows(M); i++) {
        fmpq_submul(fmpq_mat_entry(image, i, 0), mu, fmpq_mat_entry(x, i, 0));
        fmpq_sub(fmpq_mat_entry(bordered, i, i), fmpq_mat_entry(bordered, i, i), mu);
        fmpq_set(fmpq_mat_entry(bordered, i, p), fmpq_mat_entry(x, i, 0));
    }
    const bool regular = fmpq_mat_inv(bordered, bordered);
    greatest_row_sum(residual, image);
    greatest_row_sum(gain, bordered);
    MATRICES_CLEAR(image, bordered);
    return regular;
}

/* Widens x to a ball that holds an eigenvector of the true flow, with an eigenvalue above 1. With e the flow's radius
 * and r = 2 gain (residual + e), Brouwer's theorem gives the pair within r of (x, mu) if 2 gain (e + r) <= 1. */
static bool enclose_eigenvector(Ball *x, slong pivot, const Ball *flow, Error *error)
{
    fmpq *mu = _fmpq_vec_init(4), *residual = mu + 1, *gain = mu + 2, *slope = mu + 3;
    const bool regular = measure_eigenvector(mu, residual, gain, flow->centre, x->centre, pivot);
    fmpq_mul_2exp(gain, gain, 1);
    fmpq_add(&x->radius, residual, &flow->radius);
    fmpq_mul(&x->radius, &x->radius, gain);
    fmpq_add(slope, &x->radius, &flow->radius);
    fmpq_mul(slope, slope, gain);
    fmpq_sub(mu, mu, &x->radius);
    const bool holds =
        ((regular && fmpq_cmp_ui(slope, 1) <= 0) ||
         error_set(error, ERROR_REJECTED, "the cycle is not shown to bring back a ray near the point")) &&
        (fmpq_cmp_ui(mu, 1) > 0 || error_set(error, ERROR_REJECTED, "the ray is not shown to grow"));
    _fmpq_vec_clear(mu, 4);
    return holds;
}

/* The rows of F in the cycle's units, each with sizes that sum to 1. A row of zeros is no wall. */
static void init_walls(fmpq_mat_t walls, const Cycle *cycle, const System *system)
{
    fmpq_t size;
    fmpq_init(size);
    matrix_init_chosen(walls, system->F, system->is_facet, NULL);
    for (slong i = 0; i < fmpq_mat_nrows(walls); i++) {
        fmpq_mat_t row;
        fmpq_mat_window_init(row, walls, i, 0, i + 1, system->n);
        for (slong j = 0; j < system->n; j++)
            scale_by_power_of_two(fmpq_mat_entry(row, 0, j), fmpq_mat_entry(row, 0, j), cycle->units[j]);
        greatest_row_sum(size, row);
        fmpq_inv(size, size);
        fmpq_mat_scalar_mul_fmpq(row, row, size);
        fmpq_mat_window_clear(row);
    }
    fmpq_clear(size);
}

/* Whether each point of the ball stays strictly inside when it moves by 2^-fineness of its length. */
static bool has_room(const Ball *x, const fmpq_mat_t walls, slong fineness)
{
    fmpq_t reach;
    fmpq_mat_t gaps;
    fmpq_init(reach);
    matrix_init_product(gaps, walls, x->centre);
    ball_norm(reach, x);
    fmpq_div_2exp(reach, reach, (ulong)fineness);
    fmpq_add(reach, reach, &x->radius);
    bool inside = true;
    for (slong i = 0; inside && i < fmpq_mat_nrows(gaps); i++)
        inside = fmpq_cmp(fmpq_mat_entry(gaps, i, 0), reach) > 0;
    fmpq_clear(reach);
    fmpq_mat_clear(gaps);
    return inside;
}

/* Whether the flow from x stays inside for 2^-level of the spell. For |Y| <= 1/2, |exp(Y) x - x| <= 2 |Y| |x|. */
static bool stays_inside(const Ball *x, const Spell *spell, slong level, const fmpq_mat_t walls, slong *steps_left)
{
    if (level >= spell->halvings && has_room(x, walls, level - spell->halvings))
        return true;
    if (level + 1 == spell->count || --*steps_left < 0)
        return false;
    Ball middle;
    ball_init(&middle, fmpq_mat_nrows(x->centre), 1);
    const bool inside = stays_inside(x, spell, level + 1, walls, steps_left) &&
                        ball_multiply(&middle, spell->flows + level + 1, x) &&
                        stays_inside(&middle, spell, level + 1, walls, steps_left);
    ball_clear(&middle);
    return inside;
}

static bool follow_cycle(Ball *x, const Cycle *cycle, const System *system, Error *error)
{
    const slong most_steps = MAX_PRODUCTS / (system->n * (system->n + system->m) + 50);
    slong steps_left = most_steps, k = 0;
    fmpq_mat_t walls;
    init_walls(walls, cycle, system);
    while (k < cycle->count && stays_inside(x, cycle->spells + k, 0, walls, &steps_left) &&
           ball_multiply(x, cycle->spells[k].flows, x))
        k++;
    fmpq_mat_clear(walls);
    if (steps_left < 0)
        return error_set(error, ERROR_INPUT, "following the ray passes the limit of %ld steps", most_steps);
    return k == cycle->count ||
           error_set(error, ERROR_REJECTED, "the ray is not shown to keep off the walls in spell %ld", k + 1);
}

bool orbit_check(const json_t *point, const Cycle *cycle, const System *system, Error *error)
{
    Ball x;
    slong pivot = 0;
    ball_init(&x, system->n, 1);
    const bool holds = read_point(&x, &pivot, point, cycle, error) &&
                       enclose_eigenvector(&x, pivot, &cycle->flow, error) && follow_cycle(&x, cycle, system, error);
    ball_clear(&x);
    return holds;
}
