/* The gauge of z is the largest of 0 and the guards times z, so a guard fails where it is 1 or more. It is convex, and
 * homogeneous of degree 1. */
#include "proof/core_level.h"

#include <flint/fmpq_vec.h>

#include "conditions/frame.h"
#include "conditions/simplices.h"
#include "model/json.h"
#include "model/matrix.h"
#include "model/polynomial.h"
#include "proof/definite.h"
#include "proof/pieces/function.h"

enum { MOST_SIMPLICES = 20000, MOST_DEPTH = 200 };

/* In coefficients. Past the first, any positive bound for a cell serves. */
static const double USUAL_WORK = 2e4, MOST_WORK = 1e6;

typedef struct {
    const Core *core;
    fmpq *least;
    bool bounded;
    double work;
} Bound;

static void lower_to(Bound *bound, const fmpq *value)
{
    if (!bound->bounded || fmpq_cmp(value, bound->least) < 0)
        fmpq_set(bound->least, value);
    bound->bounded = true;
}

static void raise_to(fmpq *most, const fmpq *value)
{
    if (fmpq_cmp(value, most) > 0)
        fmpq_set(most, value);
}

/* Raises `most` to the gauge of z. */
static void raise_to_gauge(fmpq *most, const fmpq_mat_t guards, const fmpq *z)
{
    fmpq_t height;
    fmpq_init(height);
    for (slong g = 0; g < fmpq_mat_nrows(guards); g++) {
        _fmpq_vec_dot(height, fmpq_mat_entry(guards, g, 0), z, fmpq_mat_ncols(guards));
        raise_to(most, height);
    }
    fmpq_clear(height);
}

/* With the Hessian H, the least V on a z >= 1 is 1 / (2 a H^-1 a'). */
static void bound_definite(Bound *bound, const Function *function)
{
    const System *cone = bound->core->cone;
    const fmpq_mat_struct *guards = bound->core->guards;
    fmpq *row = _fmpq_vec_init(cone->n + 1), *value = row + cone->n;
    fmpq_mpoly_t slope;
    fmpq_mat_t hessian, inverse, images;
    fmpq_mpoly_init(slope, cone->ctx);
    fmpq_mat_init(hessian, cone->n, cone->n);
    fmpq_mat_init(inverse, cone->n, cone->n);
    for (slong i = 0; i < cone->n; i++) {
        fmpq_mpoly_derivative(slope, function->h, i, cone->ctx);
        polynomial_get_affine(row, slope, cone->ctx);
        for (slong j = 0; j < cone->n; j++)
            fmpq_set(fmpq_mat_entry(hessian, i, j), row + j);
    }
    fmpq_mat_inv(inverse, hessian);
    matrix_init_product(images, guards, inverse);
    for (slong g = 0; g < fmpq_mat_nrows(guards); g++) {
        _fmpq_vec_dot(value, fmpq_mat_entry(images, g, 0), fmpq_mat_entry(guards, g, 0), cone->n);
        fmpq_mul_2exp(value, value, 1);
        fmpq_inv(value, value);
        lower_to(bound, value);
    }
    MATRICES_CLEAR(hessian, inverse, images);
    fmpq_mpoly_clear(slope, cone->ctx);
    _fmpq_vec_clear(row, cone->n + 1);
}

/* The least Bernstein coefficient of h on the simplex whose vertices are the rows, or 0 if one is 0. */
static void least_coefficient(fmpq *least, const Function *function, const fmpq_mat_t vertices, const System *cone)
{
    const slong n = cone->n;
    ulong *exponents = flint_malloc(n * sizeof *exponents);
    fmpq_mat_t columns, rows;
    matrix_init_transpose(columns, vertices);
    fmpq_mat_init(rows, n, n + 1);
    matrix_put(rows, 0, 0, columns);
    fmpq_mpoly_struct *z = polynomials_from_rows(rows, cone->ctx), *form = polynomials_create(1, cone->ctx);
    fmpq_t coefficient;
    fmpq_init(coefficient);
    Error ignored;
    const bool whole = polynomial_compose(form, function->h, z, cone->ctx, cone->ctx, &ignored) &&
                       (double)fmpq_mpoly_length(form, cone->ctx) == binomial(n + function->degree - 1, n - 1);
    fmpq_zero(least);
    for (slong t = 0; whole && t < fmpq_mpoly_length(form, cone->ctx); t++) {
        fmpq_mpoly_get_term_coeff_fmpq(coefficient, form, t, cone->ctx);
        fmpq_mpoly_get_term_exp_ui(exponents, form, t, cone->ctx);
        for (slong j = 0, placed = 0; j < n; j++) /* divides by the multinomial coefficient */
            for (ulong e = 1; e <= exponents[j]; e++) {
                fmpz_mul_ui(fmpq_numref(coefficient), fmpq_numref(coefficient), e);
                fmpz_mul_si(fmpq_denref(coefficient), fmpq_denref(coefficient), ++placed);
            }
        fmpq_canonicalise(coefficient);
        if (t == 0 || fmpq_cmp(coefficient, least) < 0)
            fmpq_set(least, coefficient);
    }
    fmpq_clear(coefficient);
    polynomials_destroy(form, 1, cone->ctx);
    polynomials_destroy(z, n, cone->ctx);
    MATRICES_CLEAR(columns, rows);
    flint_free(exponents);
}

/* Divides a value of h by  square^r gauge^(degree - 2r). */
static void divide_by_size(fmpq *value, const Function *function, const fmpq *square, const fmpq *gauge)
{
    fmpq_t power;
    fmpq_init(power);
    fmpq_pow_si(power, square, function->r);
    fmpq_div(value, value, power);
    fmpq_pow_si(power, gauge, function->degree - 2 * function->r);
    fmpq_div(value, value, power);
    fmpq_clear(power);
}

/* On the cell's cone, V / gauge^(degree - 2r) is at least `below`, and somewhere as small as `above`. Returns false if
 * the gauge is 0 there. */
static bool measure_cell(fmpq *below, fmpq *above, const Core *core, const Function *function,
                         const fmpq_mat_t vertices)
{
    const slong n = core->cone->n;
    fmpq *gauge = _fmpq_vec_init(5), *square = gauge + 1, *most_gauge = gauge + 2, *most_square = gauge + 3;
    fmpq *value = gauge + 4;
    for (slong j = 0; j < n; j++) {
        const fmpq *vertex = fmpq_mat_entry(vertices, j, 0);
        _fmpq_vec_dot(square, vertex, vertex, n);
        raise_to(most_square, square);
        fmpq_zero(gauge);
        raise_to_gauge(gauge, core->guards, vertex);
        if (fmpq_is_zero(gauge))
            continue;
        polynomial_evaluate(value, function->h, vertex, core->cone->ctx);
        divide_by_size(value, function, square, gauge);
        if (fmpq_is_zero(most_gauge) || fmpq_cmp(value, above) < 0)
            fmpq_set(above, value);
        raise_to(most_gauge, gauge);
    }
    const bool reaches = !fmpq_is_zero(most_gauge);
    if (reaches) {
        least_coefficient(below, function, vertices, core->cone);
        divide_by_size(below, function, most_square, most_gauge);
    }
    _fmpq_vec_clear(gauge, 5);
    return reaches;
}

static void find_longest_edge(slong *ends, const fmpq_mat_t vertices)
{
    const slong n = fmpq_mat_ncols(vertices);
    fmpq *longest = _fmpq_vec_init(3), *length = longest + 1, *step = longest + 2;
    for (slong a = 0; a < n; a++)
        for (slong b = 0; b < a; b++) {
            fmpq_zero(length);
            for (slong j = 0; j < n; j++) {
                fmpq_sub(step, fmpq_mat_entry(vertices, a, j), fmpq_mat_entry(vertices, b, j));
                fmpq_addmul(length, step, step);
            }
            if (fmpq_cmp(length, longest) > 0) {
                fmpq_set(longest, length);
                ends[0] = a;
                ends[1] = b;
            }
        }
    _fmpq_vec_clear(longest, 3);
}

/* Halves the cell until its bound is within a factor of 2 of the truth, or no longer matters. */
static bool bound_cell(Bound *bound, const Function *function, const fmpq_mat_t vertices, int depth)
{
    const slong n = fmpq_mat_ncols(vertices);
    fmpq *below = _fmpq_vec_init(2), *above = below + 1;
    const bool reaches = measure_cell(below, above, bound->core, function, vertices);
    bound->work += binomial(n + function->degree - 1, n - 1);
    fmpq_div_2exp(above, above, 1);
    const bool serves = fmpq_sgn(below) > 0 && (fmpq_cmp(below, above) >= 0 || bound->work > USUAL_WORK ||
                                                (bound->bounded && fmpq_cmp(below, bound->least) >= 0));
    if (serves)
        lower_to(bound, below);
    _fmpq_vec_clear(below, 2);
    if (!reaches || serves)
        return true;
    slong ends[2] = {0};
    find_longest_edge(ends, vertices);
    bool found = depth < MOST_DEPTH && bound->work < MOST_WORK;
    for (int side = 0; found && side < 2; side++) {
        fmpq_mat_t half;
        fmpq_mat_init_set(half, vertices);
        for (slong j = 0; j < n; j++) {
            fmpq *moved = fmpq_mat_entry(half, ends[side], j);
            fmpq_add(moved, moved, fmpq_mat_entry(half, ends[1 - side], j));
            fmpq_div_2exp(moved, moved, 1);
        }
        found = bound_cell(bound, function, half, depth + 1);
        fmpq_mat_clear(half);
    }
    return found;
}

static bool bound_by_cells(Bound *bound, const Function *function, Error *error)
{
    const System *cone = bound->core->cone;
    Simplices simplices;
    if (!simplices_init(&simplices, cone, cone->modes, MOST_SIMPLICES, error))
        return false;
    Frame frame;
    frame_init(&frame, cone);
    bool found = true;
    for (slong s = 0; found && s < simplices.full_count; s++) {
        fmpq_mat_t generators, vertices;
        simplex_generators(generators, &simplices, simplices.items + s);
        frame_normalise(generators, &frame);
        matrix_init_transpose(vertices, generators);
        found = bound_cell(bound, function, vertices, 0);
        MATRICES_CLEAR(generators, vertices);
    }
    frame_clear(&frame);
    simplices_clear(&simplices);
    return found ||
           error_set(error, ERROR_REJECTED, "no level is shown to keep the region from what the core leaves out");
}

static bool bound_form(Bound *bound, const json_t *lyapunov, Error *error)
{
    const System *cone = bound->core->cone;
    Function function;
    function_init(&function, cone);
    bool found = function_from_json(&function, lyapunov, cone, error);
    if (found && function.r == 0 && function.degree == 2 && quadratic_is_definite(function.h, cone->ctx))
        bound_definite(bound, &function);
    else
        found = found && bound_by_cells(bound, &function, error);
    function_clear(&function, cone);
    return found;
}

/* A power of the gauge is at most the piecewise form whose coefficients are the products of the vertices' gauges. */
static bool bound_pieces(Bound *bound, const json_t *lyapunov, Error *error)
{
    Pieces pieces;
    if (!pieces_from_json(&pieces, lyapunov, bound->core->cone, error))
        return false;
    const slong count = pieces.fan.vertex_count;
    fmpq *gauges = _fmpq_vec_init(count + 1), *value = gauges + count;
    for (slong v = 0; v < count; v++)
        raise_to_gauge(gauges + v, bound->core->guards, pieces.fan.vertices[v]);
    for (slong t = 0; t < pieces.count; t++) {
        fmpq_one(value);
        for (slong k = 0; k < pieces.degree; k++)
            fmpq_mul(value, value, gauges + pieces.tuples[t].vertices[k]);
        if (fmpq_is_zero(value))
            continue;
        fmpq_div(value, pieces.coefficients + t, value);
        lower_to(bound, value);
    }
    _fmpq_vec_clear(gauges, count + 1);
    pieces_clear(&pieces);
    return true;
}

bool core_level_bound(fmpq *bound, bool *bounded, const json_t *certificate, const Core *core, Error *error)
{
    const bool piecewise = json_has_text(json_object_get(certificate, "proof"), "kind", "pieces");
    Bound found = {.core = core, .least = bound};
    const bool ok = fmpq_mat_nrows(core->guards) == 0 ||
                    (piecewise ? bound_pieces : bound_form)(&found, json_object_get(certificate, "lyapunov"), error);
    *bounded = found.bounded;
    return ok;
}
