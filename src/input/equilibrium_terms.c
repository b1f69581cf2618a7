#include "input/equilibrium_terms.h"

#include <math.h>
#include <string.h>

#include "model/limits.h"

enum { BALANCING_SWEEPS = 200 };

/* A wall may be far from where anything happens, so it has little say in the units. */
static const double WALL_WEIGHT = 1e-2;

static double log2_size(const fmpq *value)
{
    slong above, below;
    const double ratio = fmpz_get_d_2exp(&above, fmpq_numref(value)) / fmpz_get_d_2exp(&below, fmpq_denref(value));
    return log2(fabs(ratio)) + (double)(above - below);
}

/* Makes room for one more, by doubling. */
static void *make_room(void *items, slong count, size_t size)
{
    return count & (count - 1) ? items : flint_realloc(items, (2 * count + 1) * size);
}

static void add_factor(Terms *terms, slong unknown)
{
    terms->factors = make_room(terms->factors, terms->factor_count, sizeof(int));
    terms->factors[terms->factor_count++] = (int)unknown;
    terms->items[terms->count - 1].degree++;
}

/* A negative `unknown` stands for 1. Until the terms are balanced, a coefficient holds only its sign. */
static void add_term(Terms *terms, slong row, const fmpq *coefficient, slong unknown)
{
    if (fmpq_is_zero(coefficient))
        return;
    terms->items = make_room(terms->items, terms->count, sizeof(Term));
    terms->items[terms->count++] =
        (Term){(int)row, 0, terms->factor_count, fmpq_sgn(coefficient), log2_size(coefficient)};
    if (unknown >= 0)
        add_factor(terms, unknown);
}

/* Adds p times the weight and the unknown. */
static void add_polynomial(Terms *terms, slong row, const fmpq_mpoly_t p, const fmpq *weight, slong unknown,
                           const System *system)
{
    ulong exponents[LIMIT_STATES];
    fmpq_t coefficient;
    fmpq_init(coefficient);
    for (slong t = 0; t < fmpq_mpoly_length(p, system->ctx) && !fmpq_is_zero(weight); t++) {
        fmpq_mpoly_get_term_coeff_fmpq(coefficient, p, t, system->ctx);
        fmpq_mpoly_get_term_exp_ui(exponents, p, t, system->ctx);
        fmpq_mul(coefficient, coefficient, weight);
        add_term(terms, row, coefficient, unknown);
        for (slong j = 0; j < system->n; j++)
            for (ulong e = 0; e < exponents[j]; e++)
                add_factor(terms, j);
    }
    fmpq_clear(coefficient);
}

/* The row of [matrix | offsets] over the states. */
static void add_affine(Terms *terms, slong row, const fmpq_mat_t matrix, const fmpq_mat_t offsets, slong i)
{
    for (slong j = 0; j < fmpq_mat_ncols(matrix); j++)
        add_term(terms, row, fmpq_mat_entry(matrix, i, j), j);
    add_term(terms, row, fmpq_mat_entry(offsets, i, 0), -1);
}

static void add_rows(Terms *terms, const System *system)
{
    const slong n = system->n, m = system->m, equalities = fmpq_mat_nrows(system->E);
    fmpq_mpoly_t unit;
    fmpq_mpoly_init(unit, system->ctx);
    fmpq_mpoly_one(unit, system->ctx);
    const fmpq_mpoly_struct *q = system->modes->q ? system->modes->q : unit;
    for (slong i = 0; i < n; i++) {
        add_polynomial(terms, i, system->modes->f + i, unit->content, -1, system);
        for (slong k = 0; k < m; k++)
            add_polynomial(terms, i, q, fmpq_mat_entry(system->B, i, k), n + k, system);
        for (slong k = 0; k < equalities; k++)
            add_polynomial(terms, i, q, fmpq_mat_entry(system->E, k, i), n + m + k, system);
    }
    for (slong i = 0; i < m; i++) {
        add_affine(terms, n + i, system->F, system->c, i);
        for (slong k = 0; k < m; k++)
            add_term(terms, n + i, fmpq_mat_entry(system->D, i, k), n + k);
    }
    for (slong i = 0; i < equalities; i++)
        add_affine(terms, n + m + i, system->E, system->e, i);
    add_polynomial(terms, terms->order, q, unit->content, -1, system);
    fmpq_mpoly_clear(unit, system->ctx);
}

/* log2 of the term's coefficient in the units, with its row divided by 2^scales[row]. */
static double scaled_size(const Terms *terms, const Term *term, const double *scales)
{
    double size = term->size - scales[term->row];
    for (int k = 0; k < term->degree; k++)
        size += terms->units[terms->factors[term->first + k]];
    return size;
}

/* Makes the mean of scaled_size zero in each row. */
static void balance_rows(double *scales, const Terms *terms)
{
    for (const Term *first = terms->items, *end = first; end < terms->items + terms->count; first = end) {
        double sum = 0;
        for (; end < terms->items + terms->count && end->row == first->row; end++)
            sum += scaled_size(terms, end, scales);
        scales[first->row] += sum / (double)(end - first);
    }
}

/* One damped Jacobi step towards the least sum of the squares of scaled_size (Morgan's scaling). */
static void balance_units(Terms *terms, const double *scales, const System *system)
{
    double *pulls = flint_calloc(2 * (size_t)terms->order, sizeof(double)), *weights = pulls + terms->order;
    for (const Term *term = terms->items; term < terms->items + terms->count; term++) {
        const double weight = term->row >= system->n && term->row < system->n + system->walls ? WALL_WEIGHT : 1;
        const double size = scaled_size(terms, term, scales);
        for (int k = 0; k < term->degree; k++) {
            pulls[terms->factors[term->first + k]] += weight * size;
            weights[terms->factors[term->first + k]] += weight * term->degree;
        }
    }
    for (int j = 0; j < terms->order; j++)
        terms->units[j] -= weights[j] > 0 ? pulls[j] / weights[j] : 0;
    flint_free(pulls);
}

void terms_init(Terms *terms, const System *system)
{
    *terms = (Terms){.order = (int)(system->n + system->m + fmpq_mat_nrows(system->E))};
    terms->units = flint_calloc(terms->order, sizeof(double));
    add_rows(terms, system);
    double *scales = flint_calloc(terms->order + 1, sizeof(double));
    for (int sweep = 0; sweep < BALANCING_SWEEPS; sweep++) {
        balance_rows(scales, terms);
        balance_units(terms, scales, system);
    }
    balance_rows(scales, terms);
    for (Term *term = terms->items; term < terms->items + terms->count; term++)
        term->coefficient *= exp2(scaled_size(terms, term, scales));
    flint_free(scales);
}

void terms_clear(Terms *terms)
{
    flint_free(terms->items);
    flint_free(terms->factors);
    flint_free(terms->units);
}

void terms_evaluate(double *values, double *sizes, double *gradients, const Terms *terms, const double *u)
{
    const size_t order = terms->order;
    double before[LIMIT_DEGREE + 2]; /* the coefficient times the earlier factors */
    memset(values, 0, (order + 1) * sizeof(double));
    memset(sizes, 0, (order + 1) * sizeof(double));
    memset(gradients, 0, (order + 1) * order * sizeof(double));
    for (const Term *term = terms->items; term < terms->items + terms->count; term++) {
        double product = term->coefficient, after = 1;
        int k = 0;
        for (; k < term->degree; k++) {
            before[k] = product;
            product *= u[terms->factors[term->first + k]];
        }
        values[term->row] += product;
        sizes[term->row] += fabs(product);
        while (k-- > 0) {
            const int unknown = terms->factors[term->first + k];
            gradients[term->row * order + unknown] += before[k] * after;
            after *= u[unknown];
        }
    }
}
