#include "model/box.h"

#include <flint/fmpq_vec.h>
#include <math.h>

enum { MAX_DENOMINATOR_BITS = 1 << 17 };

/* FLINT gets a spare parameter, so that a box may have none. */
void box_init(Box *box, slong k)
{
    box->k = k;
    fmpq_mpoly_ctx_init(box->ctx, FLINT_MAX(k, 1), ORD_DEGLEX);
    box->centre = _fmpq_vec_init(k + 1);
    box->radius = _fmpq_vec_init(k + 1);
}

void box_clear(Box *box)
{
    fmpq_mpoly_ctx_clear(box->ctx);
    _fmpq_vec_clear(box->centre, box->k + 1);
    _fmpq_vec_clear(box->radius, box->k + 1);
}

double numbers_words(const fmpq *numbers, slong count)
{
    fmpz_t common;
    fmpz_init_set_ui(common, 1);
    flint_bitcnt_t numerator = 0;
    for (slong i = 0; i < count && fmpz_bits(common) <= MAX_DENOMINATOR_BITS; i++) {
        fmpz_lcm(common, common, fmpq_denref(numbers + i));
        numerator = FLINT_MAX(numerator, fmpz_bits(fmpq_numref(numbers + i)));
    }
    const flint_bitcnt_t denominator = fmpz_bits(common);
    fmpz_clear(common);
    return denominator > MAX_DENOMINATOR_BITS ? INFINITY : (double)(numerator + denominator) / FLINT_BITS;
}

void box_evaluate(fmpq_t value, const fmpq_mpoly_t p, const fmpq *point, const Box *box)
{
    fmpq **entries = flint_malloc((size_t)(box->k + 1) * sizeof(fmpq *));
    for (slong j = 0; j < FLINT_MAX(box->k, 1); j++)
        entries[j] = (fmpq *)point + j;
    /* FLINT fails only for a power that no memory could hold. */
    if (!fmpq_mpoly_evaluate_all_fmpq(value, p, entries, box->ctx))
        flint_abort();
    flint_free(entries);
}

/* With |p| for p with absolute coefficients, expanding about the centre c gives
 *
 *     |p(y) - p(c)|  <=  |p|(|c| + radius) - |p|(|c|)     on the box. */
typedef struct {
    const Box *box;
    fmpq *inner; /* |c| */
    fmpq *outer; /* |c| + radius */
} Bounds;

static void bounds_init(Bounds *bounds, const Box *box)
{
    *bounds = (Bounds){box, _fmpq_vec_init(box->k + 1), _fmpq_vec_init(box->k + 1)};
    for (slong j = 0; j < box->k; j++) {
        fmpq_abs(bounds->inner + j, box->centre + j);
        fmpq_add(bounds->outer + j, bounds->inner + j, box->radius + j);
    }
}

static void bounds_clear(Bounds *bounds)
{
    _fmpq_vec_clear(bounds->inner, bounds->box->k + 1);
    _fmpq_vec_clear(bounds->outer, bounds->box->k + 1);
}

/* On the box, p stays within `spread` of `middle`. */
static void enclose(fmpq_t middle, fmpq_t spread, const fmpq_mpoly_t p, const Bounds *bounds)
{
    const Box *box = bounds->box;
    fmpq_mpoly_t absolute;
    fmpq_mpoly_init(absolute, box->ctx);
    fmpq_mpoly_set(absolute, p, box->ctx);
    fmpq_abs(absolute->content, absolute->content);
    for (slong t = 0; t < absolute->zpoly->length; t++)
        fmpz_abs(absolute->zpoly->coeffs + t, absolute->zpoly->coeffs + t);
    box_evaluate(spread, absolute, bounds->outer, box);
    box_evaluate(middle, absolute, bounds->inner, box);
    fmpq_sub(spread, spread, middle);
    box_evaluate(middle, p, box->centre, box);
    fmpq_mpoly_clear(absolute, box->ctx);
}

Sign box_sign(const fmpq_mpoly_t p, const Box *box)
{
    if (fmpq_mpoly_is_zero(p, box->ctx))
        return SIGN_ZERO;
    Bounds bounds;
    bounds_init(&bounds, box);
    fmpq_t middle, spread;
    fmpq_init(middle);
    fmpq_init(spread);
    enclose(middle, spread, p, &bounds);
    const Sign at_centre = (Sign)fmpq_sgn(middle);
    fmpq_abs(middle, middle);
    const bool constant = fmpq_is_zero(spread) || fmpq_cmp(middle, spread) > 0;
    fmpq_clear(middle);
    fmpq_clear(spread);
    bounds_clear(&bounds);
    return constant ? at_centre : SIGN_UNKNOWN;
}

/* Row i of `middles` gets the gradient of equation i at the centre, and then its value there.
 * Entry i of `slack` gets the sum over j of radius_j times the spread of derivative j. */
static void linearise(fmpq_mat_t middles, fmpq *slack, const fmpq_mpoly_struct *equations, const Box *box)
{
    Bounds bounds;
    bounds_init(&bounds, box);
    fmpq_mpoly_t derivative;
    fmpq_mpoly_init(derivative, box->ctx);
    fmpq_t spread;
    fmpq_init(spread);
    for (slong i = 0; i < box->k; i++) {
        for (slong j = 0; j < box->k; j++) {
            fmpq_mpoly_derivative(derivative, equations + i, j, box->ctx);
            enclose(fmpq_mat_entry(middles, i, j), spread, derivative, &bounds);
            fmpq_addmul(slack + i, spread, box->radius + j);
        }
        box_evaluate(fmpq_mat_entry(middles, i, box->k), equations + i, box->centre, box);
    }
    fmpq_clear(spread);
    fmpq_mpoly_clear(derivative, box->ctx);
    bounds_clear(&bounds);
}

/* Row i of  |Y E(c)| + |Y J(c) - I| radius + |Y| slack  <  radius,  given Y (J(c), E(c)) as `product`. */
static bool row_maps_inside(slong i, fmpq_mat_t product, const fmpq_mat_t inverse, const fmpq *slack, const Box *box)
{
    fmpq_t reach, entry;
    fmpq_init(reach);
    fmpq_init(entry);
    fmpq_sub_si(fmpq_mat_entry(product, i, i), fmpq_mat_entry(product, i, i), 1);
    fmpq_abs(reach, fmpq_mat_entry(product, i, box->k));
    for (slong j = 0; j < box->k; j++) {
        fmpq_abs(entry, fmpq_mat_entry(product, i, j));
        fmpq_addmul(reach, entry, box->radius + j);
        fmpq_abs(entry, fmpq_mat_entry(inverse, i, j));
        fmpq_addmul(reach, entry, slack + j);
    }
    const bool inside = fmpq_cmp(reach, box->radius + i) < 0;
    fmpq_clear(reach);
    fmpq_clear(entry);
    return inside;
}

/* If y - Y E(y) maps the box into its interior, it has a fixed point by Brouwer's theorem. The strict inequality also
 * bounds the spectral radius of Y J(c) - I below 1, so Y is invertible and the fixed point is a zero of E. */
bool box_holds_zero(const fmpq_mpoly_struct *equations, const fmpq_mat_t inverse, const Box *box)
{
    const slong k = box->k;
    if (k == 0)
        return true;
    fmpq_mat_t middles, product;
    fmpq_mat_init(middles, k, k + 1);
    fmpq_mat_init(product, k, k + 1);
    fmpq *slack = _fmpq_vec_init(k);
    linearise(middles, slack, equations, box);
    fmpq_mat_mul(product, inverse, middles);
    bool inside = true;
    for (slong i = 0; inside && i < k; i++)
        inside = row_maps_inside(i, product, inverse, slack, box);
    _fmpq_vec_clear(slack, k);
    fmpq_mat_clear(middles);
    fmpq_mat_clear(product);
    return inside;
}
