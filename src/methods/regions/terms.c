#include "methods/regions/terms.h"

#include <math.h>
#include <string.h>

#include "flow/algebra.h"
#include "model/number.h"
#include "model/polynomial.h"

static void take_pushing_walls(RegionTerms *terms, double *lengths)
{
    const System *system = terms->system;
    for (slong wall = 0; system->equilibrium && wall < system->walls && terms->pushing < terms->n; wall++) {
        if (!system->equilibrium->pushes[wall])
            continue;
        double *normal = terms->normals[terms->pushing];
        for (int i = 0; i < terms->n; i++)
            normal[i] = fmpq_get_d(fmpq_mat_entry(system->F, wall, i)) * terms->scales[i];
        lengths[terms->pushing] = vector_normalise(normal, terms->n);
        terms->walls[terms->pushing++] = wall;
    }
}

static void find_parent(RegionTerms *terms, slong monomial)
{
    unsigned char exponents[REGION_MOST_STATES + 1];
    memcpy(exponents, monomial_at(&terms->monomials, monomial), (size_t)terms->n + 1);
    int state = 0;
    while (!exponents[state + 1])
        state++;
    exponents[state + 1]--;
    exponents[0]++;
    terms->factors[monomial] = state;
    terms->parents[monomial] = (int)monomials_find(&terms->monomials, exponents);
}

void region_terms_init(RegionTerms *terms, const System *system, int degree, const double *scales)
{
    const int n = (int)system->n;
    double lengths[REGION_MOST_STATES] = {0};
    *terms = (RegionTerms){.system = system, .n = n, .degree = degree};
    vector_copy(terms->scales, scales, n);
    take_pushing_walls(terms, lengths);
    monomials_init(&terms->monomials, n + 1, NULL, degree);
    const slong monomials = terms->monomials.count;
    terms->count = region_term_of(terms, monomials);
    terms->parents = ZEROS(int, monomials);
    terms->factors = ZEROS(int, monomials);
    terms->scratch = ZEROS(double, 2 * monomials);
    for (slong j = 1; j < monomials; j++)
        find_parent(terms, j);
    const double *values, *slopes;
    region_terms_evaluate(&values, &slopes, terms, scales, scales);
    terms->units = ZEROS(double, terms->count);
    for (int j = 0; j < terms->count; j++)
        terms->units[j] = j < terms->pushing ? lengths[j] : values[j];
}

void region_terms_clear(RegionTerms *terms)
{
    monomials_clear(&terms->monomials);
    flint_free(terms->parents);
    flint_free(terms->factors);
    flint_free(terms->units);
    flint_free(terms->scratch);
}

void region_terms_evaluate(const double **values, const double **slopes, const RegionTerms *terms, const double *z,
                           const double *heading)
{
    double *value = terms->scratch, *slope = value + terms->monomials.count;
    value[0] = 1;
    slope[0] = 0;
    for (slong j = 1; j < terms->monomials.count; j++) {
        const int parent = terms->parents[j], state = terms->factors[j];
        value[j] = value[parent] * z[state];
        slope[j] = slope[parent] * z[state] + value[parent] * heading[state];
    }
    /* The walls take the places of the last linear monomials. */
    const int first = terms->n + 1 - terms->pushing;
    for (int j = 0; j < terms->pushing; j++) {
        value[first + j] = vector_dot(terms->normals[j], z, terms->n);
        slope[first + j] = vector_dot(terms->normals[j], heading, terms->n);
    }
    *values = value + first;
    *slopes = slope + first;
}

/* To a multiple of the greatest power of ten that is at most the step. */
static void round_to_decimal(fmpq_t exact, double value, double step)
{
    const double places = floor(log10(step));
    fmpq_t power;
    fmpq_init(power);
    fmpq_set_si(power, 10, 1);
    fmpq_pow_si(power, power, (slong)places);
    number_set_double(exact, round(value / pow(10, places)));
    fmpq_mul(exact, exact, power);
    fmpq_clear(power);
}

static void set_term(fmpq_mpoly_t term, const RegionTerms *terms, int index)
{
    const System *system = terms->system;
    ulong exponents[REGION_MOST_STATES];
    Error error;
    if (index < terms->pushing) {
        polynomial_set_linear(term, fmpq_mat_entry(system->F, terms->walls[index], 0), system->ctx, &error);
        return;
    }
    for (int i = 0; i < terms->n; i++)
        exponents[i] = monomial_at(&terms->monomials, index - region_term_of(terms, 0))[i + 1];
    fmpq_mpoly_zero(term, system->ctx);
    fmpq_mpoly_push_term_ui_ui(term, 1, exponents, system->ctx);
    fmpq_mpoly_combine_like_terms(term, system->ctx);
}

void region_terms_round(fmpq_mpoly_t exact, double *coefficients, const RegionTerms *terms, double step)
{
    const fmpq_mpoly_ctx_struct *ctx = terms->system->ctx;
    fmpq_mpoly_t term;
    fmpq_t coefficient;
    fmpq_mpoly_init(term, ctx);
    fmpq_init(coefficient);
    fmpq_mpoly_zero(exact, ctx);
    for (int j = 0; j < terms->count; j++) {
        round_to_decimal(coefficient, coefficients[j] / terms->units[j], step / terms->units[j]);
        coefficients[j] = fmpq_get_d(coefficient) * terms->units[j];
        set_term(term, terms, j);
        fmpq_mpoly_scalar_mul_fmpq(term, term, coefficient, ctx);
        fmpq_mpoly_add(exact, exact, term, ctx);
    }
    fmpq_clear(coefficient);
    fmpq_mpoly_clear(term, ctx);
}
