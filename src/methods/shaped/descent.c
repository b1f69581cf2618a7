/* It tries the axes, then directions in which the Hessian is negative, and then the valleys along its kernel. */
#include "methods/shaped/descent.h"

#include <flint/fmpq_poly.h>
#include <flint/fmpq_vec.h>
#include <math.h>

#include "flow/algebra.h"
#include "methods/sparse.h"
#include "model/matrix.h"
#include "model/number.h"
#include "model/polynomial.h"
#include "proof/shaped/curve.h"

enum { STARTS = 8, MOST_POWERS = 1024, DIRECTION_BITS = 12, VALLEYS = 40, VALLEY_DEGREE = 4 };

typedef struct {
    const Shape *function;
    const Stage *stage;
    slong n; /* coordinates */
    fmpq_mpoly_struct *gradient;
    bool *steep;        /* per coordinate: the function has a linear term in it, so curves keep it zero */
    fmpq_mat_t hessian; /* with the identity's rows and columns for those */
    fmpq_mat_t curve;   /* column k holds the coefficients of s^(k + 1) */
    uint64_t seed;
} Descent;

/* The first so many columns of the curve, if the checker takes them. */
static json_t *try_curve(const Descent *descent, slong degree)
{
    const Stage *stage = descent->stage;
    const slong variables = fmpq_mpoly_ctx_nvars(stage->ctx), states = stage->system->n;
    fmpq *y = _fmpq_vec_init(variables + states), *z = y + variables;
    json_t *curve = json_array();
    Error error;
    for (slong k = 0; k < degree; k++) {
        for (slong j = 0; j < descent->n; j++)
            fmpq_set(y + j, fmpq_mat_entry(descent->curve, j, k));
        for (slong i = 0; i < states; i++)
            polynomial_evaluate(z + i, stage->point + i, y, stage->ctx);
        json_array_append_new(curve, numbers_to_json(z, states));
    }
    _fmpq_vec_clear(y, variables + states);
    if (curve_check(curve, descent->function, &error))
        return curve;
    json_decref(curve);
    return NULL;
}

static json_t *try_axes(Descent *descent)
{
    json_t *curve = NULL;
    for (slong i = 0; i < 2 * descent->n && !curve; i++) {
        fmpq_mat_zero(descent->curve);
        fmpq_set_si(fmpq_mat_entry(descent->curve, i / 2, 0), i % 2 ? -1 : 1, 1);
        curve = try_curve(descent, 1);
    }
    return curve;
}

/* The power method for size I - H, kept within the walls. */
static json_t *try_powers(Descent *descent, const double *hessian, double size)
{
    const int n = (int)descent->n;
    double *y = ZEROS(double, 2 * n), *image = y + n;
    json_t *curve = NULL;
    random_direction(y, n, &descent->seed);
    for (int power = 1; power <= MOST_POWERS && !curve; power++) {
        for (int j = 0; j < n; j++)
            y[j] = descent->steep[j] ? 0 : descent->stage->is_nonnegative[j] ? fmax(y[j], 0) : y[j];
        vector_normalise(y, n);
        if (!(power & (power - 1))) {
            for (int j = 0; j < n; j++)
                exact_set(fmpq_mat_entry(descent->curve, j, 0), round(ldexp(y[j], DIRECTION_BITS)), 0);
            curve = try_curve(descent, 1);
        }
        matrix_apply(image, hessian, y, n, n);
        vector_add(y, -1 / size, image, n);
    }
    flint_free(y);
    return curve;
}

static json_t *try_negative_directions(Descent *descent)
{
    const int n = (int)descent->n;
    double *hessian = ZEROS(double, (size_t)n *n);
    json_t *curve = NULL;
    for (int i = 0; i < n * n; i++)
        hessian[i] = scaled_to_double(fmpq_mat_entry(descent->hessian, i / n, i % n), 0);
    const double size = fmax(vector_norm(hessian, n * n), 1e-300);
    for (int start = 0; start < STARTS && !curve; start++)
        curve = try_powers(descent, hessian, size);
    flint_free(hessian);
    return curve;
}

/* Sets the column so that the gradient along the curve has no term of that degree across the kernel. */
static bool bend(Descent *descent, const fmpq_mat_t regular, slong column)
{
    const slong variables = fmpq_mpoly_ctx_nvars(descent->stage->ctx);
    fmpq_poly_struct store[variables + 1], *y[variables], *slope = store + variables;
    fmpq_mat_t side, step;
    fmpq_mat_init(side, descent->n, 1);
    fmpq_mat_init(step, descent->n, 1);
    fmpq_poly_init(slope);
    for (slong j = 0; j < variables; j++) {
        fmpq_poly_init(y[j] = store + j);
        for (slong k = 0; k < column && j < descent->n; k++)
            fmpq_poly_set_coeff_fmpq(y[j], k + 1, fmpq_mat_entry(descent->curve, j, k));
    }
    for (slong j = 0; j < descent->n; j++)
        if (!descent->steep[j] && fmpq_mpoly_compose_fmpq_poly(slope, descent->gradient + j, y, descent->stage->ctx))
            fmpq_poly_get_coeff_fmpq(fmpq_mat_entry(side, j, 0), slope, column + 1);
    fmpq_mat_neg(side, side);
    const bool solved = fmpq_mat_solve(step, regular, side);
    matrix_put(descent->curve, 0, column, step);
    for (slong j = 0; j <= variables; j++)
        fmpq_poly_clear(store + j);
    MATRICES_CLEAR(side, step);
    return solved;
}

static json_t *try_valley(Descent *descent, const fmpq_mat_t kernel, const fmpq_mat_t regular)
{
    fmpq_mat_t weights, direction;
    fmpq_mat_init(weights, fmpq_mat_ncols(kernel), 1);
    for (slong k = 0; k < fmpq_mat_ncols(kernel); k++)
        fmpq_set_si(fmpq_mat_entry(weights, k, 0), (slong)(9 * random_uniform(&descent->seed)) - 4, 1);
    matrix_init_product(direction, kernel, weights);
    matrix_put(descent->curve, 0, 0, direction);
    json_t *curve = try_curve(descent, 1);
    for (slong column = 1; column < VALLEY_DEGREE && !curve && bend(descent, regular, column); column++)
        curve = try_curve(descent, column + 1);
    MATRICES_CLEAR(weights, direction);
    return curve;
}

static json_t *try_valleys(Descent *descent)
{
    fmpq_mat_t kernel, transpose, regular;
    json_t *curve = NULL;
    matrix_init_kernel(kernel, descent->hessian);
    matrix_init_transpose(transpose, kernel);
    matrix_init_product(regular, kernel, transpose);
    fmpq_mat_add(regular, regular, descent->hessian);
    for (int i = 0; i < VALLEYS && fmpq_mat_ncols(kernel) > 0 && !curve; i++)
        curve = try_valley(descent, kernel, regular);
    MATRICES_CLEAR(kernel, transpose, regular);
    return curve;
}

static void differentiate(Descent *descent)
{
    const Stage *stage = descent->stage;
    const slong variables = fmpq_mpoly_ctx_nvars(stage->ctx);
    fmpq *affine = _fmpq_vec_init(variables + 1);
    for (slong i = 0; i < descent->n; i++) {
        stage_value(descent->gradient + i, stage, descent->function);
        fmpq_mpoly_derivative(descent->gradient + i, descent->gradient + i, i, stage->ctx);
        descent->steep[i] = polynomial_low_degree(descent->gradient + i, stage->ctx) == 0;
    }
    for (slong i = 0; i < descent->n; i++) {
        polynomial_get_affine(affine, descent->gradient + i, stage->ctx);
        for (slong j = 0; j < descent->n; j++)
            if (descent->steep[i] || descent->steep[j])
                fmpq_set_si(fmpq_mat_entry(descent->hessian, i, j), i == j, 1);
            else
                fmpq_set(fmpq_mat_entry(descent->hessian, i, j), affine + j);
    }
    _fmpq_vec_clear(affine, variables + 1);
}

json_t *descent_find(const Shape *function, const Stage *stage)
{
    const slong n = stage->coordinates;
    Descent descent = {.function = function,
                       .stage = stage,
                       .n = n,
                       .gradient = polynomials_create(n, stage->ctx),
                       .steep = ZEROS(bool, n),
                       .seed = 1};
    fmpq_mat_init(descent.hessian, n, n);
    fmpq_mat_init(descent.curve, n, VALLEY_DEGREE);
    differentiate(&descent);
    json_t *curve = try_axes(&descent);
    curve = curve ? curve : try_negative_directions(&descent);
    curve = curve ? curve : try_valleys(&descent);
    MATRICES_CLEAR(descent.hessian, descent.curve);
    polynomials_destroy(descent.gradient, n, stage->ctx);
    flint_free(descent.steep);
    return curve;
}
