#include "flow/field.h"

#include <math.h>
#include <stdlib.h>

#include "model/polynomial.h"

enum { BALANCING_SWEEPS = 200, BALANCING_STEPS = 40 };

static void add_term(Field *field, int row, double coefficient, const ulong *exponents, slong wanted)
{
    const FieldTerm *last = field->terms + field->term_count - (field->term_count > 0);
    FieldTerm term = {row, 0, field->term_count > 0 ? last->first + last->degree : 0, coefficient};
    for (int j = 0; j < field->n; j++)
        for (ulong power = 0; power < exponents[j]; power++)
            field->factors[term.first + term.degree++] = j;
    if (wanted != ALL_DEGREES && term.degree != wanted)
        return;
    if (term.degree != 1) {
        field->terms[field->term_count++] = term;
        return;
    }
    if (!field->linear)
        field->linear = ZEROS(double, field->rows * field->n);
    field->linear[field->factors[term.first] * field->rows + row] = coefficient;
}

void field_init(Field *field, const fmpq_mpoly_struct *polynomials, int rows, slong degree, slong exponent,
                const System *system)
{
    slong terms = 0, factors = 0;
    for (const fmpq_mpoly_struct *p = polynomials; p < polynomials + rows; p++) {
        terms += fmpq_mpoly_length(p, system->ctx);
        factors += fmpq_mpoly_length(p, system->ctx) * fmpq_mpoly_total_degree_si(p, system->ctx);
    }
    *field = (Field){rows, (int)system->n, NULL, 0, ZEROS(FieldTerm, terms), ZEROS(int, factors)};
    ulong *exponents = ZEROS(ulong, system->n);
    fmpq_t coefficient;
    fmpq_init(coefficient);
    for (int row = 0; row < rows; row++)
        for (slong t = 0; t < fmpq_mpoly_length(polynomials + row, system->ctx); t++) {
            fmpq_mpoly_get_term_exp_ui(exponents, polynomials + row, t, system->ctx);
            fmpq_mpoly_get_term_coeff_fmpq(coefficient, polynomials + row, t, system->ctx);
            add_term(field, row, exact_round(coefficient, exponent), exponents, degree);
        }
    fmpq_clear(coefficient);
    flint_free(exponents);
}

void field_clear(Field *field)
{
    flint_free(field->linear);
    flint_free(field->terms);
    flint_free(field->factors);
}

slong field_exponent(const Mode *mode, slong degree, const System *system)
{
    slong exponent = WORD_MIN;
    fmpq_mpoly_t part;
    fmpq_mpoly_init(part, system->ctx);
    for (slong i = 0; i < system->n; i++) {
        const fmpq_mpoly_struct *p = mode->f + i;
        if (mode->low_degree < mode->high_degree) {
            polynomial_part(part, p, degree, system->ctx);
            p = part;
        }
        if (!fmpq_mpoly_is_zero(p, system->ctx))
            exponent = FLINT_MAX(exponent, exact_exponent(p->content) + FLINT_ABS(fmpz_mpoly_max_bits(p->zpoly)));
    }
    fmpq_mpoly_clear(part, system->ctx);
    return exponent == WORD_MIN ? 0 : exponent;
}

bool field_is_zero(const Field *field)
{
    return !field->linear && field->term_count == 0;
}

double field_largest(const Field *field, double size)
{
    double largest = field->linear ? size * vector_largest(field->linear, field->rows * field->n) : 0;
    for (int t = 0; t < field->term_count; t++)
        largest = fmax(largest, fabs(field->terms[t].coefficient) * pow(size, field->terms[t].degree));
    return largest;
}

void field_evaluate(double *value, const Field *field, const double *x)
{
    if (field->linear)
        matrix_apply(value, field->linear, x, field->rows, field->n);
    else
        vector_zero(value, field->rows);
    for (const FieldTerm *term = field->terms; term < field->terms + field->term_count; term++) {
        double product = term->coefficient;
        for (int a = 0; a < term->degree; a++)
            product *= x[field->factors[term->first + a]];
        value[term->row] += product;
    }
}

void field_jacobian(double *jacobian, const Field *field, const double *x)
{
    if (field->linear)
        vector_copy(jacobian, field->linear, field->rows * field->n);
    else
        vector_zero(jacobian, field->rows * field->n);
    for (const FieldTerm *term = field->terms; term < field->terms + field->term_count; term++) {
        const int *factors = field->factors + term->first;
        double before = term->coefficient;
        for (int a = 0; a < term->degree && before != 0; a++) {
            double product = before;
            for (int b = a + 1; b < term->degree; b++)
                product *= x[factors[b]];
            jacobian[factors[a] * field->rows + term->row] += product;
            before *= x[factors[a]];
        }
    }
}

/* Doubling the unit of x_j multiplies the term's coefficient by 2 to this power. */
static int term_weight(const Field *field, const FieldTerm *term, int j)
{
    int weight = -(term->row == j);
    for (int a = 0; a < term->degree; a++)
        weight += field->factors[term->first + a] == j;
    return weight;
}

/* sizes[1 + w] sums the sizes of the coefficients of weight w. Of a linear field only row and column j count. */
static void sum_by_weight(double *sizes, const Field *field, int j)
{
    for (int i = 0; field->linear && i < field->n; i++) {
        sizes[i == j ? 1 : 2] += fabs(field->linear[j * field->n + i]);
        sizes[i == j ? 1 : 0] += fabs(field->linear[i * field->n + j]);
    }
    for (const FieldTerm *term = field->terms; term < field->terms + field->term_count; term++)
        sizes[1 + term_weight(field, term, j)] += fabs(term->coefficient);
}

/* Shrinking every unit shrinks a nonlinear field, which only changes time: `drift` takes that out. */
static double size_after(const double *sizes, int degree, double drift, int shift)
{
    double sum = 0;
    for (int weight = -1; weight <= degree; weight++)
        sum += sizes[1 + weight] * exp2(shift * (weight - drift));
    return sum;
}

static int best_shift(const Field *field, int j, int degree)
{
    double *sizes = ZEROS(double, degree + 2);
    sum_by_weight(sizes, field, j);
    const double drift = (degree - 1.0) / field->n, gain = degree > 1 ? 1 - 0.2 / field->n : 0.8;
    double raised = 0;
    for (int weight = 1; weight <= degree; weight++)
        raised += sizes[1 + weight];
    /* A state with terms on one side only could be scaled for ever. */
    const bool bounded = degree > 1 ? sizes[0] + sizes[1] > 0 && raised > 0 : sizes[1] > 0 || sizes[0] * raised > 0;
    const int step = size_after(sizes, degree, drift, 1) < size_after(sizes, degree, drift, -1) ? 1 : -1;
    int shift = 0;
    while (bounded && abs(shift) < BALANCING_STEPS &&
           size_after(sizes, degree, drift, shift + step) < gain * size_after(sizes, degree, drift, shift))
        shift += step;
    flint_free(sizes);
    return shift;
}

static void shift_state(Field *field, int j, int shift)
{
    for (int i = 0; field->linear && i < field->n; i++) {
        field->linear[j * field->n + i] = ldexp(field->linear[j * field->n + i], shift);
        field->linear[i * field->n + j] = ldexp(field->linear[i * field->n + j], -shift);
    }
    for (FieldTerm *term = field->terms; term < field->terms + field->term_count; term++)
        term->coefficient = ldexp(term->coefficient, shift * term_weight(field, term, j));
}

static int normalise(Field *field)
{
    int exponent;
    frexp(field_largest(field, 1), &exponent);
    for (int i = 0; field->linear && i < field->n * field->n; i++)
        field->linear[i] = ldexp(field->linear[i], -exponent);
    for (FieldTerm *term = field->terms; term < field->terms + field->term_count; term++)
        term->coefficient = ldexp(term->coefficient, -exponent);
    return exponent;
}

/* Osborne's iteration, extended to polynomials. */
int field_balance(Field *field, int *shifts, int degree)
{
    int exponent = 0;
    bool changed = true;
    for (int sweep = 0; changed && sweep < BALANCING_SWEEPS; sweep++) {
        changed = false;
        for (int j = 0; j < field->n; j++) {
            const int shift = best_shift(field, j, degree);
            if (shift != 0) {
                shift_state(field, j, shift);
                shifts[j] += shift;
                changed = true;
            }
        }
        exponent += normalise(field);
    }
    return exponent;
}
