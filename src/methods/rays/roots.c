#include "methods/rays/roots.h"

#include <flint/fmpq_vec.h>
#include <flint/fmpz_poly_factor.h>
#include <math.h>

#include "model/number.h"

enum { NARROWEST_BITS = 44, FIRST_BITS = 48, MOST_BITS = 1000 };

static int sign_at(const fmpq_poly_t p, const fmpq_t t)
{
    fmpq_t value;
    fmpq_init(value);
    fmpq_poly_evaluate_fmpq(value, p, t);
    const int sign = fmpq_sgn(value);
    fmpq_clear(value);
    return sign;
}

static bool bracket(Root *root, const fmpq_t near, slong reach)
{
    bool found = false;
    for (slong width = reach - NARROWEST_BITS; !found && width <= reach; width += 2) {
        exact_set(root->high, 1, width);
        fmpq_sub(root->low, near, root->high);
        fmpq_add(root->high, near, root->high);
        exact_truncate(root->low, width - 2);
        exact_truncate(root->high, width - 2);
        found = sign_at(root->polynomial, root->low) != sign_at(root->polynomial, root->high);
    }
    if (found && fmpq_poly_degree(root->polynomial) == 1) {
        fmpq_set_fmpz_frac(root->low, root->polynomial->coeffs, root->polynomial->coeffs + 1);
        fmpq_neg(root->low, root->low);
        fmpq_set(root->high, root->low);
    }
    return found;
}

static void bisect(Root *root, slong steps)
{
    fmpq_t middle;
    fmpq_init(middle);
    const int low_sign = sign_at(root->polynomial, root->low);
    for (slong step = 0; step < steps; step++) {
        fmpq_add(middle, root->low, root->high);
        fmpq_div_2exp(middle, middle, 1);
        fmpq_swap(sign_at(root->polynomial, middle) == low_sign ? root->low : root->high, middle);
    }
    fmpq_clear(middle);
}

void ray_roots_visit(RayAttempt *attempt, const fmpq_poly_t p, const fmpq_t near, slong reach, RootVisitor visit,
                     void *data)
{
    if (fmpq_poly_degree(p) < 1)
        return;
    fmpz_poly_t numerator;
    fmpz_poly_init(numerator);
    fmpq_poly_get_numerator(numerator, p);
    fmpz_poly_factor_t factors;
    fmpz_poly_factor_init(factors);
    fmpz_poly_factor(factors, numerator);
    Root root;
    fmpq_poly_init(root.polynomial);
    fmpq_init(root.low);
    fmpq_init(root.high);
    for (slong i = 0; i < factors->num && ray_attempt_goes_on(attempt); i++) {
        fmpq_poly_set_fmpz_poly(root.polynomial, factors->p + i);
        if (bracket(&root, near, reach))
            visit(attempt, &root, data);
    }
    fmpq_poly_clear(root.polynomial);
    fmpq_clear(root.low);
    fmpq_clear(root.high);
    fmpz_poly_factor_clear(factors);
    fmpz_poly_clear(numerator);
}

/* The free coordinates at the lower end of the root's interval, by Horner's rule. */
static void evaluate(fmpq *free, const fmpq_mat_t powers, const Root *root)
{
    for (slong j = 0; j < powers->c; j++) {
        fmpq_zero(free + j);
        for (slong d = powers->r - 1; d >= 0; d--) {
            fmpq_mul(free + j, free + j, root->low);
            fmpq_add(free + j, free + j, fmpq_mat_entry(powers, d, j));
        }
    }
}

static bool opposes_guess(const RayAttempt *attempt, const fmpq *free)
{
    const double *x = attempt->guess->x;
    const slong *coordinates = attempt->face.free;
    slong greatest = 0;
    for (slong j = 0; j < attempt->face.dimension; j++)
        if (fabs(x[coordinates[j]]) > fabs(x[coordinates[greatest]]))
            greatest = j;
    return fmpq_sgn(free + greatest) * x[coordinates[greatest]] < 0;
}

static json_t *coordinates_to_json(const RayAttempt *attempt, const fmpq_mat_t powers)
{
    const slong n = attempt->face.system->n;
    json_t *coordinates = json_array();
    fmpq *x = _fmpq_vec_init(n);
    for (slong d = 0; d < powers->r; d++) {
        ray_attempt_lift(x, attempt, fmpq_mat_entry(powers, d, 0));
        for (slong i = 0; i < n; i++) {
            if (d == 0)
                json_array_append_new(coordinates, json_array());
            json_array_append_new(json_array_get(coordinates, (size_t)i), number_to_json(x + i));
        }
    }
    _fmpq_vec_clear(x, n);
    return coordinates;
}

static void submit_algebraic(RayAttempt *attempt, const Root *root, const fmpq_mat_t powers)
{
    json_t *polynomial = json_array();
    fmpq_t coefficient;
    fmpq_init(coefficient);
    for (slong d = 0; d <= fmpq_poly_degree(root->polynomial); d++) {
        fmpq_poly_get_coeff_fmpq(coefficient, root->polynomial, d);
        json_array_append_new(polynomial, number_to_json(coefficient));
    }
    fmpq_clear(coefficient);
    ray_attempt_submit(attempt, json_pack("{s:s, s:o, s:[o, o], s:o}", "kind", "algebraic", "polynomial", polynomial,
                                          "interval", number_to_json(root->low), number_to_json(root->high),
                                          "coordinates", coordinates_to_json(attempt, powers)));
}

void ray_roots_submit(RayAttempt *attempt, Root *root, const fmpq_mat_t powers)
{
    const bool rational = fmpq_poly_degree(root->polynomial) == 1;
    fmpq *free = _fmpq_vec_init(powers->c);
    fmpq_mat_t turned;
    fmpq_mat_init_set(turned, powers);
    for (slong bits = FIRST_BITS; ray_attempt_goes_on(attempt) && bits < (rational ? FIRST_BITS + 1 : MOST_BITS);
         bits *= 4) {
        bisect(root, rational ? 0 : bits);
        evaluate(free, turned, root);
        if (opposes_guess(attempt, free)) {
            fmpq_mat_neg(turned, turned);
            evaluate(free, turned, root);
        }
        if (rational)
            ray_attempt_rational(attempt, free);
        else
            submit_algebraic(attempt, root, turned);
    }
    fmpq_mat_clear(turned);
    _fmpq_vec_clear(free, powers->c);
}
