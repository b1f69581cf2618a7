/* A degenerate ray of a polynomial field, sought on a rational line through the guess. On a line the equations of a
 * ray are polynomials in one parameter, and the rays are the roots of their greatest common divisor. That finds every
 * ray of a face of two dimensions, and on larger faces those that fill a hypersurface. */
#include "methods/rays/kinds.h"

#include <flint/fmpq_vec.h>

#include "methods/rays/roots.h"

enum { MAX_LINES = 8, REACH_BITS = 4 };

static void include_in_divisor(fmpq_poly_t divisor, const fmpq_mpoly_t p, const Box *box)
{
    fmpq_poly_t univariate;
    fmpq_poly_init(univariate);
    fmpq_mpoly_get_fmpq_poly(univariate, p, 0, box->ctx);
    fmpq_poly_gcd(divisor, divisor, univariate);
    fmpq_poly_clear(univariate);
}

/* The free coordinates on the line are  line[0] + t line[1]. */
static void find_divisor(fmpq_poly_t divisor, const RayAttempt *attempt, const fmpq_mat_t line, slong pivot)
{
    const RayFace *face = &attempt->face;
    const slong n = face->system->n;
    RayPoint point;
    ray_point_init(&point, face, 1);
    fmpq *x = _fmpq_vec_init(n);
    for (ulong d = 0; d < 2; d++) {
        ray_attempt_lift(x, attempt, fmpq_mat_entry(line, (slong)d, 0));
        for (slong i = 0; i < n; i++)
            fmpq_mpoly_set_coeff_fmpq_ui(point.x + i, x + i, &d, point.box.ctx);
    }
    point.pivot = pivot;
    ray_point_move(&point);
    fmpq_poly_zero(divisor);
    for (const RayMotion *part = point.parts; part < point.parts + point.part_count; part++)
        for (slong e = 0; e < face->dimension - 1; e++)
            include_in_divisor(divisor, part->turn + e, &point.box);
    /* If the whole line consists of rays, those at rest are still special. */
    for (const RayMotion *part = point.parts; fmpq_poly_is_zero(divisor) && part < point.parts + point.part_count;
         part++)
        include_in_divisor(divisor, part->velocity + pivot, &point.box);
    _fmpq_vec_clear(x, n);
    ray_point_clear(&point);
}

static void try_root(RayAttempt *attempt, Root *root, void *line)
{
    ray_roots_submit(attempt, root, line);
}

static void try_lines(RayAttempt *attempt, double tolerance)
{
    const RayFace *face = &attempt->face;
    const slong k = face->dimension, n = face->system->n;
    fmpq *x = _fmpq_vec_init(n), *precise = _fmpq_vec_init(k);
    fmpq_mat_t line;
    fmpq_mat_init(line, 2, k);
    fmpq_poly_t divisor;
    fmpq_poly_init(divisor);
    const slong scale = ray_attempt_round(precise, attempt, 0);
    ray_attempt_lift(x, attempt, precise);
    const slong pivot = ray_face_pivot(face, x);
    for (slong j = 0; j < FLINT_MIN(k, MAX_LINES) && ray_attempt_goes_on(attempt); j++) {
        if (j == pivot)
            continue;
        fmpq_mat_zero(line);
        ray_attempt_round(fmpq_mat_entry(line, 0, 0), attempt, tolerance);
        fmpq_zero(fmpq_mat_entry(line, 0, j));
        fmpq_one(fmpq_mat_entry(line, 1, j));
        if (!ray_attempt_pay(attempt, ray_work(face, (RaySize){1, 1, numbers_words(fmpq_mat_entry(line, 0, 0), k), 1})))
            break;
        find_divisor(divisor, attempt, line, pivot);
        const slong reach = attempt->flow->shifts[face->free[j]] + scale - REACH_BITS;
        ray_roots_visit(attempt, divisor, precise + j, reach, try_root, line);
    }
    fmpq_poly_clear(divisor);
    fmpq_mat_clear(line);
    _fmpq_vec_clear(x, n);
    _fmpq_vec_clear(precise, k);
}

void ray_attempt_slices(RayAttempt *attempt)
{
    try_lines(attempt, 1e-3);
    if (ray_attempt_goes_on(attempt) && attempt->face.dimension > 2)
        try_lines(attempt, 1e-8);
}
