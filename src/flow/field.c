#include "flow/field.h"

#include <math.h>
#include <stdlib.h>

#include "model/polynomial.h"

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

void field_init_in(Field *field, const fmpq_mpoly_struct *polynomials, int rows, slong degree, slong exponent,
                   const fmpq_mpoly_ctx_t ctx)
{
    const slong n = fmpq_mpoly_ctx_nvars(ctx);
    slong terms = 0, factors = 0;
    for (const fmpq_mpoly_struct *p = polynomials; p < polynomials + rows; p++) {
        terms += fmpq_mpoly_length(p, ctx);
        factors += fmpq_mpoly_length(p, ctx) * fmpq_mpoly_total_degree_si(p, ctx);
    }
    *field = (Field){rows, (int)n, NULL, 0, ZEROS(FieldTerm, terms), ZEROS(int, factors)};
    ulong *exponents = ZEROS(ulong, n);
    fmpq_t coefficient;
    fmpq_init(coefficient);
    for (int row = 0; row < rows; row++)
        for (slong t = 0; t < fmpq_mpoly_length(polynomials + row, ctx); t++) {
            fmpq_mpoly_get_term_exp_ui(exponents, polynomials + row, t, ctx);
            fmpq_mpoly_get_term_coeff_fmpq(coefficient, polynomials + row, t, ctx);
            add_term(field, row, exact_round(coefficient, exponent), exponents, degree);
        }
    fmpq_clear(coefficient);
    flint_free(exponents);
}

void field_init(Field *field, const fmpq_mpoly_struct *polynomials, int rows, slong degree, slong exponent,
                const System *system)
{
    field_init_in(field, polynomials, rows, degree, exponent, system->ctx);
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

static double term_value(const Field *field, const FieldTerm *term, const double *x)
{
    double product = term->coefficient;
    for (int a = 0; a < term->degree; a++)
        product *= x[field->factors[term->first + a]];
    return product;
}

double field_largest_at(const Field *field, const double *x)
{
    double largest =
        field->linear ? vector_largest(x, field->n) * vector_largest(field->linear, field->rows * field->n) : 0;
    for (const FieldTerm *term = field->terms; term < field->terms + field->term_count; term++)
        largest = fmax(largest, fabs(term_value(field, term, x)));
    return largest;
}

void field_evaluate(double *value, const Field *field, const double *x)
{
    if (field->linear)
        matrix_apply(value, field->linear, x, field->rows, field->n);
    else
        vector_zero(value, field->rows);
    for (const FieldTerm *term = field->terms; term < field->terms + field->term_count; term++)
        value[term->row] += term_value(field, term, x);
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
