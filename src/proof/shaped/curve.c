#include "proof/shaped/curve.h"

#include <flint/fmpq_poly.h>
#include <flint/fmpq_vec.h>

#include "model/number.h"

/* The sign for all small s > 0. */
static int starting_sign(const fmpq_poly_t p)
{
    for (slong k = 0; k < fmpq_poly_length(p); k++)
        if (!fmpz_is_zero(p->coeffs + k))
            return fmpz_sgn(p->coeffs + k);
    return 0;
}

static int starting_side(const fmpq_mat_t forms, slong row, fmpq_poly_struct *const *z)
{
    fmpq_poly_t sum, term;
    fmpq_poly_init(sum);
    fmpq_poly_init(term);
    for (slong i = 0; i < fmpq_mat_ncols(forms); i++) {
        fmpq_poly_scalar_mul_fmpq(term, z[i], fmpq_mat_entry(forms, row, i));
        fmpq_poly_add(sum, sum, term);
    }
    const int sign = starting_sign(sum);
    fmpq_poly_clear(sum);
    fmpq_poly_clear(term);
    return sign;
}

static bool starts_inside(fmpq_poly_struct *const *z, const System *system, Error *error)
{
    for (slong e = 0; e < fmpq_mat_nrows(system->E); e++)
        if (starting_side(system->E, e, z) != 0)
            return error_set(error, ERROR_REJECTED, "the witness's curve leaves equality %ld", e + 1);
    for (slong wall = 0; wall < system->walls; wall++)
        if (!(system->equilibrium && system->equilibrium->slack[wall]) && starting_side(system->F, wall, z) < 0)
            return error_set(error, ERROR_REJECTED, "the witness's curve starts beyond wall %ld", wall + 1);
    return true;
}

static bool starts_negative(fmpq_poly_struct *const *z, const Shape *function, Error *error)
{
    fmpq_poly_t value;
    fmpq_poly_init(value);
    const bool negative =
        fmpq_mpoly_compose_fmpq_poly(value, function->p, z, function->ctx) && starting_sign(value) < 0;
    fmpq_poly_clear(value);
    return negative ||
           error_set(error, ERROR_REJECTED, "the instability function does not start negative on its curve");
}

static bool read_curve(fmpq_poly_struct *const *z, const json_t *curve, slong n, Error *error)
{
    if (json_array_size(curve) > CURVE_MAX_DEGREE)
        return error_set(error, ERROR_INPUT, "the witness's curve has a degree above %d", CURVE_MAX_DEGREE);
    fmpq *direction = _fmpq_vec_init(n);
    bool read = true;
    for (size_t k = 0; k < json_array_size(curve) && read; k++) {
        read = numbers_from_json(direction, n, json_array_get(curve, k), error);
        for (slong i = 0; i < n && read; i++)
            fmpq_poly_set_coeff_fmpq(z[i], (slong)k + 1, direction + i);
    }
    _fmpq_vec_clear(direction, n);
    return read;
}

bool curve_check(const json_t *curve, const Shape *function, Error *error)
{
    const slong count = fmpq_mpoly_ctx_nvars(function->ctx);
    fmpq_poly_struct *store = flint_malloc(count * sizeof *store);
    fmpq_poly_struct **z = flint_malloc(count * sizeof(fmpq_poly_struct *));
    for (slong i = 0; i < count; i++)
        fmpq_poly_init(z[i] = store + i);
    const bool holds = read_curve(z, curve, function->system->n, error) && starts_inside(z, function->system, error) &&
                       starts_negative(z, function, error);
    for (slong i = 0; i < count; i++)
        fmpq_poly_clear(z[i]);
    flint_free(store);
    flint_free(z);
    return holds;
}
