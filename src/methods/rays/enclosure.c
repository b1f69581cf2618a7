/* An enclosure of a simple ray. Residuals are exact and the inverse Jacobian is not, so each step of refinement gains
 * about the digits of a double, without end. */
#include "methods/rays/kinds.h"

#include <flint/fmpq_vec.h>

#include "model/number.h"

enum { FIRST_BITS = 48, LAST_BITS = 768, SPARE_BITS = 8, INVERSE_BITS = 48 };

typedef struct {
    RayAttempt *attempt;
    RayPoint point;
    const fmpq_mpoly_struct *equations;
    slong k;
    slong *units;  /* per parameter: the exponent of its natural size */
    fmpq *inverse; /* k by k, row after row */
} Enclosure;

/* Row i of the Jacobian in the parameters' units, divided by 2 to the returned power. */
static slong round_gradient(double *jacobian, Enclosure *enclosure, slong i)
{
    Box *box = &enclosure->point.box;
    const slong k = enclosure->k;
    fmpq *gradient = _fmpq_vec_init(k);
    fmpq_mpoly_t derivative;
    fmpq_mpoly_init(derivative, box->ctx);
    slong size = WORD_MIN;
    for (slong j = 0; j < k; j++) {
        fmpq_mpoly_derivative(derivative, enclosure->equations + i, j, box->ctx);
        box_evaluate(gradient + j, derivative, box->centre, box);
        if (!fmpq_is_zero(gradient + j))
            size = FLINT_MAX(size, exact_exponent(gradient + j) + enclosure->units[j]);
    }
    size = size == WORD_MIN ? 0 : size;
    for (slong j = 0; j < k; j++)
        jacobian[j * k + i] = exact_round(gradient + j, enclosure->units[j] - size);
    fmpq_mpoly_clear(derivative, box->ctx);
    _fmpq_vec_clear(gradient, k);
    return size;
}

static bool invert_jacobian(Enclosure *enclosure)
{
    const slong k = enclosure->k;
    double *jacobian = ZEROS(double, k *k), *inverse = ZEROS(double, k *k);
    slong *sizes = ZEROS(slong, k);
    for (slong i = 0; i < k; i++) {
        sizes[i] = round_gradient(jacobian, enclosure, i);
        inverse[i * k + i] = 1;
    }
    const bool solved = matrix_solve(inverse, (int)k, jacobian, (int)k);
    for (slong j = 0; solved && j < k; j++)
        for (slong i = 0; i < k; i++) {
            const slong exponent = enclosure->units[j] - sizes[i];
            exact_set(enclosure->inverse + j * k + i, inverse[i * k + j], exponent);
            exact_truncate(enclosure->inverse + j * k + i, exponent - INVERSE_BITS);
        }
    flint_free(jacobian);
    flint_free(inverse);
    flint_free(sizes);
    return solved;
}

/* One step on the box's centre. Returns the exponent of its size, in the parameters' units. */
static slong correct(Enclosure *enclosure, slong bits)
{
    Box *box = &enclosure->point.box;
    const slong k = enclosure->k;
    fmpq *residual = _fmpq_vec_init(k + 1), *change = residual + k;
    for (slong i = 0; i < k; i++)
        box_evaluate(residual + i, enclosure->equations + i, box->centre, box);
    slong size = -2 * bits;
    for (slong j = 0; j < k; j++) {
        _fmpq_vec_dot(change, enclosure->inverse + j * k, residual, k);
        if (!fmpq_is_zero(change))
            size = FLINT_MAX(size, exact_exponent(change) - enclosure->units[j]);
        fmpq_sub(box->centre + j, box->centre + j, change);
        exact_truncate(box->centre + j, enclosure->units[j] - bits);
    }
    _fmpq_vec_clear(residual, k + 1);
    return size;
}

static bool refine(Enclosure *enclosure, slong bits)
{
    for (slong before = 0;;) {
        const slong size = correct(enclosure, bits);
        if (size <= 2 - bits)
            return true;
        if (size >= before - 1)
            return false;
        before = size;
    }
}

/* Also brings the free coordinates up to date. */
static void submit(Enclosure *enclosure, fmpq *free, slong bits)
{
    const slong k = enclosure->k, n = enclosure->point.face->system->n;
    fmpq *x = _fmpq_vec_init(n), *radii = _fmpq_vec_init(k);
    for (slong j = 0; j < k; j++) {
        fmpq_set(free + j + (j >= enclosure->point.pivot), enclosure->point.box.centre + j);
        exact_set(radii + j, 1, enclosure->units[j] - bits + SPARE_BITS);
    }
    ray_attempt_lift(x, enclosure->attempt, free);
    ray_attempt_submit(enclosure->attempt,
                       json_pack("{s:s, s:o, s:o, s:o}", "kind", "enclosure", "point", numbers_to_json(x, n), "radii",
                                 numbers_to_json(radii, k), "inverse", numbers_to_json(enclosure->inverse, k * k)));
    _fmpq_vec_clear(x, n);
    _fmpq_vec_clear(radii, k);
}

/* Returns false if the ray is not simple or too dear, so that more bits would not help. */
static bool try_precision(RayAttempt *attempt, fmpq *free, slong scale, slong bits)
{
    const RayFace *face = &attempt->face;
    const slong k = face->dimension - 1, n = face->system->n;
    if (!ray_attempt_pay(attempt,
                         ray_work(face, (RaySize){k, 1, numbers_words(free, k + 1), 2.0 * (double)bits / FLINT_BITS})))
        return false;
    Enclosure enclosure = {.attempt = attempt, .k = k, .units = ZEROS(slong, k), .inverse = _fmpq_vec_init(k * k)};
    fmpq *x = _fmpq_vec_init(n);
    ray_attempt_lift(x, attempt, free);
    ray_point_init(&enclosure.point, face, k);
    ray_point_chart(&enclosure.point, x);
    ray_point_move(&enclosure.point);
    enclosure.equations = ray_point_equations(&enclosure.point);
    for (slong j = 0; j < k; j++)
        enclosure.units[j] = attempt->flow->shifts[face->free[j + (j >= enclosure.point.pivot)]] + scale;
    const bool simple = invert_jacobian(&enclosure) && refine(&enclosure, bits);
    if (simple)
        submit(&enclosure, free, bits);
    ray_point_clear(&enclosure.point);
    _fmpq_vec_clear(x, n);
    _fmpq_vec_clear(enclosure.inverse, k * k);
    flint_free(enclosure.units);
    return simple;
}

void ray_attempt_enclosure(RayAttempt *attempt)
{
    const slong dimension = attempt->face.dimension;
    if (dimension == 1)
        return;
    fmpq *free = _fmpq_vec_init(dimension);
    const slong scale = ray_attempt_round(free, attempt, 0);
    bool simple = true;
    for (slong bits = FIRST_BITS; simple && !attempt->settled && bits <= LAST_BITS; bits *= 4)
        simple = try_precision(attempt, free, scale, bits);
    if (simple && !attempt->settled && attempt->flow->degree > 1)
        ray_attempt_relations(attempt, free, LAST_BITS - FIRST_BITS);
    _fmpq_vec_clear(free, dimension);
}
