#include "conditions/hull.h"

#include <flint/fmpq_vec.h>

#include "model/equilibrium.h"
#include "model/polynomial.h"

/* The fields found so far, each as n numerators and a denominator that is 1 at the equilibrium. */
typedef struct {
    const Family *family;
    const fmpq *low;
    const fmpq *high; /* NULL at a point */
    slong count;
    slong first; /* of those from the present mode of the family */
    fmpq_mpoly_struct *fields[HULL_MOST_MODES];
} Hull;

/* Coefficient k of p^e in the Bernstein basis of that degree is the mean of all products of e numbers out of k copies
 * of `high` and degree - k copies of `low`. This multiplies `value` by it. */
static void multiply_by_mean(fmpq_t value, const fmpq_t low, const fmpq_t high, slong e, slong k, slong degree)
{
    fmpq *sums = _fmpq_vec_init(e + 1);
    fmpz_t products;
    fmpq_set(sums, value);
    for (slong copy = 0; copy < degree; copy++)
        for (slong factors = e; factors > 0; factors--)
            fmpq_addmul(sums + factors, sums + factors - 1, copy < k ? high : low);
    fmpz_init(products);
    fmpz_bin_uiui(products, degree, e);
    fmpq_div_fmpz(value, sums + e, products);
    fmpz_clear(products);
    _fmpq_vec_clear(sums, e + 1);
}

/* The Bernstein coefficient of p with the given index in each parameter, a polynomial in the states. */
static void take_coefficient(fmpq_mpoly_t result, const Hull *hull, const fmpq_mpoly_t p, const slong *index,
                             const slong *degrees)
{
    const Family *family = hull->family;
    const System *system = family->system;
    ulong *exponents = flint_malloc((system->n + family->count) * sizeof *exponents);
    fmpq_t value;
    fmpq_init(value);
    for (slong t = 0; t < fmpq_mpoly_length(p, family->ctx); t++) {
        fmpq_mpoly_get_term_exp_ui(exponents, p, t, family->ctx);
        fmpq_mpoly_get_term_coeff_fmpq(value, p, t, family->ctx);
        for (slong j = 0; j < family->count; j++)
            if (exponents[system->n + j])
                multiply_by_mean(value, hull->low + j, hull->high ? hull->high + j : NULL,
                                 (slong)exponents[system->n + j], index[j], degrees[j]);
        fmpq_mpoly_push_term_fmpq_ui(result, value, exponents, system->ctx);
    }
    fmpq_mpoly_sort_terms(result, system->ctx);
    fmpq_mpoly_combine_like_terms(result, system->ctx);
    fmpq_clear(value);
    flint_free(exponents);
}

/* Returns the sign that the denominator had at the equilibrium. */
static int normalise(fmpq_mpoly_struct *field, const System *system)
{
    fmpq *origin = _fmpq_vec_init(system->n);
    fmpq_t value;
    fmpq_init(value);
    polynomial_evaluate(value, field + system->n, system->equilibrium ? system->equilibrium->x : origin, system->ctx);
    const int sign = fmpq_sgn(value);
    for (slong i = 0; sign && i <= system->n; i++)
        fmpq_mpoly_scalar_div_fmpq(field + i, field + i, value, system->ctx);
    fmpq_clear(value);
    _fmpq_vec_clear(origin, system->n);
    return sign;
}

static bool is_repeated(const Hull *hull, const fmpq_mpoly_struct *field)
{
    const System *system = hull->family->system;
    for (slong k = hull->first; k < hull->count; k++) {
        slong i = 0;
        while (i <= system->n && fmpq_mpoly_equal(field + i, hull->fields[k] + i, system->ctx))
            i++;
        if (i > system->n)
            return true;
    }
    return false;
}

/* Returns the number of coefficients. */
static slong find_degrees(slong *degrees, const Family *family, const FamilyMode *mode)
{
    const slong n = family->system->n;
    slong count = 1;
    for (slong j = 0; j < family->count; j++) {
        degrees[j] = FLINT_MAX(0, fmpq_mpoly_degree_si(mode->q, n + j, family->ctx));
        for (slong i = 0; i < n; i++)
            degrees[j] = FLINT_MAX(degrees[j], fmpq_mpoly_degree_si(mode->f + i, n + j, family->ctx));
        count *= degrees[j] + 1;
    }
    return count;
}

static bool add_mode(Hull *hull, const FamilyMode *mode, Error *error)
{
    const Family *family = hull->family;
    const System *system = family->system;
    slong degrees[FAMILY_MOST_PARAMETERS], index[FAMILY_MOST_PARAMETERS];
    const slong coefficients = find_degrees(degrees, family, mode), count = hull->high ? coefficients : 1;
    if (hull->count + count > HULL_MOST_MODES)
        return error_set(error, ERROR_INPUT,
                         "the powers of the parameters give more than %d Bernstein coefficients; vary fewer at once",
                         HULL_MOST_MODES);
    int common = 0;
    hull->first = hull->count;
    for (slong k = 0; k < count; k++) {
        for (slong j = 0, rest = k; j < family->count; rest /= degrees[j++] + 1)
            index[j] = rest % (degrees[j] + 1);
        fmpq_mpoly_struct *field = polynomials_create(system->n + 1, system->ctx);
        for (slong i = 0; i <= system->n; i++)
            take_coefficient(field + i, hull, i < system->n ? mode->f + i : mode->q, index, degrees);
        const int sign = normalise(field, system);
        if (hull->high && is_repeated(hull, field))
            polynomials_destroy(field, system->n + 1, system->ctx);
        else
            hull->fields[hull->count++] = field;
        if (sign == 0 || sign == -common)
            return error_set(error, ERROR_REJECTED, "the denominator is not proved to keep its sign");
        common = sign;
    }
    return true;
}

/* The sum of share_k f_k / q_k over the sum of the shares, on the product of the denominators. */
static bool add_blend(Hull *hull, const fmpq *shares, Error *error)
{
    const Family *family = hull->family;
    const slong n = family->system->n;
    FamilyMode blend = {.f = polynomials_create(n, family->ctx)};
    fmpq_mpoly_t term;
    fmpq_t total;
    fmpq_mpoly_init(blend.q, family->ctx);
    fmpq_mpoly_init(term, family->ctx);
    fmpq_init(total);
    fmpq_mpoly_one(blend.q, family->ctx);
    for (slong k = 0; k < family->system->mode_count; k++) {
        if (fmpq_is_zero(shares + k))
            continue;
        for (slong i = 0; i < n; i++) {
            fmpq_mpoly_mul(term, family->modes[k].f + i, blend.q, family->ctx);
            fmpq_mpoly_scalar_mul_fmpq(term, term, shares + k, family->ctx);
            fmpq_mpoly_mul(blend.f + i, blend.f + i, family->modes[k].q, family->ctx);
            fmpq_mpoly_add(blend.f + i, blend.f + i, term, family->ctx);
        }
        fmpq_mpoly_mul(blend.q, blend.q, family->modes[k].q, family->ctx);
        fmpq_add(total, total, shares + k);
    }
    fmpq_mpoly_scalar_mul_fmpq(blend.q, blend.q, total, family->ctx);
    const bool ok = add_mode(hull, &blend, error);
    fmpq_clear(total);
    fmpq_mpoly_clear(term, family->ctx);
    fmpq_mpoly_clear(blend.q, family->ctx);
    polynomials_destroy(blend.f, n, family->ctx);
    return ok;
}

static System *gather_modes(const Hull *hull, Error *error)
{
    System *system = system_with_modes(hull->family->system, hull->count);
    for (slong k = 0; k < hull->count; k++) {
        for (slong i = 0; i < system->n; i++)
            fmpq_mpoly_swap(system->modes[k].f + i, hull->fields[k] + i, system->ctx);
        mode_set_denominator(system->modes + k, hull->fields[k] + system->n, system->ctx);
        mode_find_degrees(system->modes + k, system->ctx);
    }
    if (equilibrium_recheck(system, error))
        return system;
    system_destroy(system);
    error_locate(error, "the equilibrium is not proved to stay in place");
    error->kind = ERROR_REJECTED;
    return NULL;
}

static void hull_clear(Hull *hull)
{
    const System *like = hull->family->system;
    for (slong k = 0; k < hull->count; k++)
        polynomials_destroy(hull->fields[k], like->n + 1, like->ctx);
}

static System *create(Hull *hull, const fmpq *shares, Error *error)
{
    bool ok = !shares || add_blend(hull, shares, error);
    for (slong k = 0; ok && !shares && k < hull->family->system->mode_count; k++)
        ok = add_mode(hull, hull->family->modes + k, error);
    System *system = ok ? gather_modes(hull, error) : NULL;
    hull_clear(hull);
    return system;
}

System *hull_create(const Family *family, const ParameterBox *box, const fmpq *shares, Error *error)
{
    return create(&(Hull){.family = family, .low = box->low, .high = box->high}, shares, error);
}

slong hull_sources(int sources[HULL_MOST_MODES], const Family *family, const ParameterBox *box)
{
    Hull hull = {.family = family, .low = box->low, .high = box->high};
    Error error;
    bool ok = true;
    for (int source = 0; ok && source < family->system->mode_count; source++) {
        ok = add_mode(&hull, family->modes + source, &error);
        for (slong k = hull.first; ok && k < hull.count; k++)
            sources[k] = source;
    }
    hull_clear(&hull);
    return ok ? hull.count : 0;
}

System *hull_member(const Family *family, const fmpq *point, const fmpq *shares, Error *error)
{
    return create(&(Hull){.family = family, .low = point}, shares, error);
}

System *hull_mean(const System *system)
{
    fmpq *weights = _fmpq_vec_init(system->mode_count);
    for (slong k = 0; k < system->mode_count; k++)
        fmpq_set_si(weights + k, 1, system->mode_count);
    System *mean = system_blend(system, weights);
    _fmpq_vec_clear(weights, system->mode_count);
    return mean;
}
