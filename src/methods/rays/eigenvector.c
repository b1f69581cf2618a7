/* An exact eigenvector of a linear flow on a face, for an eigenvalue t of any degree and multiplicity.
 *
 * Let M be the face's matrix and p the minimal polynomial of t. For a rational w in the kernel of p(M), the vector
 * q(M) w with q(s) = p(s) / (s - t) is an eigenvector whose entries are polynomials in t. If w is near an eigenvector,
 * the result is near a multiple of it. So rational linear algebra is all that is needed. */
#include "methods/rays/kinds.h"

#include <flint/fmpq_vec.h>
#include <math.h>

#include "methods/rays/roots.h"

enum { MAX_DIMENSION = 64, EIGENVALUE_BITS = 20 };

/* Both act on rows of free coordinates, from the right. */
typedef struct {
    fmpq_mat_t motion;
    fmpq_mat_t idle; /* a column for each wall: its multiplier if that seems to vanish at the guess, or else zero */
} FaceMatrices;

static void read_linear_form(fmpq_mat_t matrix, slong column, const fmpq_mpoly_t form, const Box *box)
{
    ulong *exponents = ZEROS(ulong, box->k);
    for (slong j = 0; j < box->k; j++) {
        exponents[j] = 1;
        fmpq_mpoly_get_coeff_fmpq_ui(fmpq_mat_entry(matrix, j, column), form, exponents, box->ctx);
        exponents[j] = 0;
    }
    flint_free(exponents);
}

static void find_matrices(FaceMatrices *matrices, const RayAttempt *attempt)
{
    const RayFace *face = &attempt->face;
    const slong k = face->dimension;
    RayPoint point;
    ray_point_init(&point, face, k);
    fmpq_mpoly_t parameter;
    fmpq_mpoly_init(parameter, point.box.ctx);
    for (slong j = 0; j < k; j++) {
        fmpq_mpoly_gen(parameter, j, point.box.ctx);
        for (slong i = 0; i < face->system->n; i++)
            ray_polynomial_add(point.x + i, fmpq_mat_entry(face->basis, j, i), parameter, &point.box);
    }
    ray_point_move(&point);
    for (slong j = 0; j < k; j++)
        read_linear_form(matrices->motion, j, point.parts->velocity + j, &point.box);
    for (slong i = 0; i < face->count; i++)
        if (attempt->is_idle[face->walls[i]])
            read_linear_form(matrices->idle, i, point.parts->push + i, &point.box);
    fmpq_mpoly_clear(parameter, point.box.ctx);
    ray_point_clear(&point);
}

/* Horner's rule for start p(M). Its partial sums are the coefficients of start q(M), which go to the rows of `powers`
 * if that is given. */
static void apply_polynomial(fmpq_mat_t sum, fmpq_mat_struct *powers, const fmpq_mat_t start, const fmpq_poly_t p,
                             const fmpq_mat_t motion)
{
    fmpq_mat_t term;
    fmpq_mat_init(term, start->r, start->c);
    fmpq_mat_zero(sum);
    for (slong d = fmpq_poly_degree(p); d >= 0; d--) {
        fmpq_mat_mul(term, sum, motion);
        fmpq_mat_scalar_mul_fmpz(sum, start, p->coeffs + d);
        fmpq_mat_add(sum, sum, term);
        for (slong j = 0; powers && d > 0 && j < start->c; j++)
            fmpq_set(fmpq_mat_entry(powers, d - 1, j), fmpq_mat_entry(sum, 0, j));
    }
    fmpq_mat_clear(term);
}

static void set_rows_to_columns(fmpq_mat_t rows, slong first, const fmpq_mat_t columns)
{
    for (slong i = 0; i < columns->c; i++)
        for (slong j = 0; j < columns->r; j++)
            fmpq_set(fmpq_mat_entry(rows, first + i, j), fmpq_mat_entry(columns, j, i));
}

/* The echelon form of  w p(M) = 0,  and of  w M^d idle = 0  for d < `powers`. Returns its rank. */
static slong find_conditions(fmpq_mat_t conditions, const FaceMatrices *matrices, const fmpq_poly_t p, slong powers)
{
    const slong k = matrices->motion->r;
    fmpq_mat_init(conditions, k + powers * matrices->idle->c, k);
    fmpq_mat_t identity, value, idle;
    fmpq_mat_init(identity, k, k);
    fmpq_mat_init(value, k, k);
    fmpq_mat_init_set(idle, matrices->idle);
    fmpq_mat_one(identity);
    apply_polynomial(value, NULL, identity, p, matrices->motion);
    set_rows_to_columns(conditions, 0, value);
    for (slong d = 0; d < powers; d++) {
        set_rows_to_columns(conditions, k + d * idle->c, idle);
        fmpq_mat_mul(idle, matrices->motion, idle);
    }
    fmpq_mat_clear(identity);
    fmpq_mat_clear(value);
    fmpq_mat_clear(idle);
    return fmpq_mat_rref(conditions, conditions);
}

/* Changes the pivot entries of w so that it meets the conditions. */
static void meet_conditions(fmpq *w, const fmpq_mat_t conditions, slong rank)
{
    fmpq_t excess;
    fmpq_init(excess);
    for (slong row = 0, pivot = 0; row < rank; row++) {
        while (fmpq_is_zero(fmpq_mat_entry(conditions, row, pivot)))
            pivot++;
        _fmpq_vec_dot(excess, fmpq_mat_entry(conditions, row, 0), w, conditions->c);
        fmpq_sub(w + pivot, w + pivot, excess);
    }
    fmpq_clear(excess);
}

static void try_conditions(RayAttempt *attempt, Root *root, const FaceMatrices *matrices, bool with_idle)
{
    const slong k = attempt->face.dimension, degree = fmpq_poly_degree(root->polynomial);
    fmpq_mat_t conditions, w, image, powers;
    const slong rank = find_conditions(conditions, matrices, root->polynomial, with_idle ? degree : 0);
    fmpq_mat_init(w, 1, k);
    fmpq_mat_init(image, 1, k);
    fmpq_mat_init(powers, degree, k);
    for (int fine = 0; rank < k && fine < 2 && ray_attempt_goes_on(attempt); fine++) {
        ray_attempt_round(w->entries, attempt, fine ? 1e-14 : 1e-2);
        meet_conditions(w->entries, conditions, rank);
        apply_polynomial(image, powers, w, root->polynomial, matrices->motion);
        ray_roots_submit(attempt, root, powers);
    }
    fmpq_mat_clear(conditions);
    fmpq_mat_clear(w);
    fmpq_mat_clear(image);
    fmpq_mat_clear(powers);
}

static void try_eigenvalue(RayAttempt *attempt, Root *root, void *data)
{
    const FaceMatrices *matrices = data;
    if (fmpq_sgn(root->high) < 0)
        return;
    if (!fmpq_mat_is_zero(matrices->idle))
        try_conditions(attempt, root, matrices, true);
    if (ray_attempt_goes_on(attempt))
        try_conditions(attempt, root, matrices, false);
}

void ray_attempt_eigenvector(RayAttempt *attempt)
{
    const slong k = attempt->face.dimension, reach = attempt->flow->time - EIGENVALUE_BITS;
    if (!ray_attempt_pay(attempt, ray_work(&attempt->face, (RaySize){.parameters = k, .degree = 1})))
        return;
    FaceMatrices matrices;
    fmpq_mat_init(matrices.motion, k, k);
    fmpq_mat_init(matrices.idle, k, attempt->face.count);
    find_matrices(&matrices, attempt);
    fmpq_t rate;
    fmpq_init(rate);
    exact_set(rate, attempt->guess->rate, attempt->flow->time);
    fmpq_poly_t p;
    fmpq_poly_init(p);
    if (k <= MAX_DIMENSION)
        fmpq_mat_charpoly(p, matrices.motion);
    else
        fmpq_poly_set_coeff_si(p, 1, 1); /* equilibria are cheap at any size */
    ray_roots_visit(attempt, p, rate, reach, try_eigenvalue, &matrices);
    fmpq_poly_clear(p);
    fmpq_clear(rate);
    fmpq_mat_clear(matrices.motion);
    fmpq_mat_clear(matrices.idle);
}
