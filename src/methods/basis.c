#include "methods/basis.h"

#include <math.h>

#include "methods/sparse.h"
#include "model/number.h"

double multinomial(const unsigned char *exponents, slong variables)
{
    double ways = 1;
    for (slong i = 0, placed = 0; i < variables; i++)
        for (int e = 1; e <= exponents[i]; e++)
            ways = ways * (double)++placed / e;
    return ways;
}

static slong unit_of(const Basis *basis, slong monomial)
{
    slong unit = 0;
    for (slong i = 0; i < basis->system->n; i++)
        unit += monomial_at(&basis->monomials, monomial)[i] * basis->frame->units[i];
    return unit;
}

static void take_candidate(Basis *basis)
{
    const System *system = basis->system;
    const fmpq_mpoly_struct *h = basis->candidate->h;
    const slong count = fmpq_mpoly_length(h, system->ctx);
    ulong exponents[system->n];
    fmpq *coefficients = _fmpq_vec_init(count);
    basis->monomials = (Monomials){system->n, count, flint_malloc(count * system->n + 1)};
    basis->weights = flint_malloc((count + 1) * sizeof(double));
    for (slong t = 0; t < count; t++) {
        fmpq_mpoly_get_term_exp_ui(exponents, h, t, system->ctx);
        fmpq_mpoly_get_term_coeff_fmpq(coefficients + t, h, t, system->ctx);
        for (slong i = 0; i < system->n; i++)
            basis->monomials.exponents[t * system->n + i] = (unsigned char)exponents[i];
        const slong size = binary_size(coefficients + t) + unit_of(basis, t);
        basis->shift = t == 0 ? size : FLINT_MAX(basis->shift, size);
    }
    for (slong t = 0; t < count; t++)
        basis->weights[t] = scaled_to_double(coefficients + t, unit_of(basis, t) - basis->shift);
    _fmpq_vec_clear(coefficients, count);
}

void basis_init(Basis *basis, const System *system, const Frame *frame, slong r, slong degree,
                const Function *candidate)
{
    *basis = (Basis){.system = system, .frame = frame, .candidate = candidate, .r = r, .degree = degree, .unknowns = 1};
    if (candidate) {
        take_candidate(basis);
        return;
    }
    monomials_init(&basis->monomials, system->n, NULL, degree);
    basis->unknowns = basis->monomials.count;
    basis->weights = flint_malloc(basis->unknowns * sizeof(double));
    for (slong j = 0; j < basis->unknowns; j++)
        basis->weights[j] = sqrt(multinomial(monomial_at(&basis->monomials, j), system->n));
}

void basis_clear(Basis *basis)
{
    monomials_clear(&basis->monomials);
    flint_free(basis->weights);
}

void basis_evaluate(double *row, const Basis *basis, const fmpq *point)
{
    const slong n = basis->system->n;
    double scaled[n], length = 0;
    for (slong i = 0; i < n; i++) {
        scaled[i] = scaled_to_double(point + i, -basis->frame->units[i]);
        length = hypot(length, scaled[i]);
    }
    for (slong j = 0; j < basis->unknowns; j++) {
        row[j] = basis->weights[j];
        for (slong i = 0; i < n; i++)
            row[j] *= pow(scaled[i] / length, monomial_at(&basis->monomials, j)[i]);
    }
}

bool basis_round_finer(Rounding *rounding, const Basis *basis, const double *unknowns)
{
    if (basis->candidate) {
        rounding->scale = 1 / unknowns[0];
        rounding->rounded[0] = unknowns[0];
        return ++rounding->largest == 1 && unknowns[0] > 0;
    }
    double largest = 0;
    for (slong j = 0; j < basis->unknowns; j++)
        largest = fmax(largest, fabs(unknowns[j] * basis->weights[j]));
    rounding->largest = fmax(rounding->largest + 1, round(1.2 * rounding->largest));
    rounding->scale = rounding->largest / largest;
    for (slong j = 0; j < basis->unknowns; j++) {
        const double step = rounding->scale * basis->weights[j];
        rounding->rounded[j] = round(unknowns[j] * step) / step;
    }
    return largest > 0 && rounding->largest < 1e15;
}

void basis_function(Function *function, const Basis *basis, const Rounding *rounding)
{
    const System *system = basis->system;
    function->r = basis->r;
    function->degree = basis->degree;
    if (basis->candidate) {
        fmpq_mpoly_set(function->h, basis->candidate->h, system->ctx);
        return;
    }
    fmpq_mpoly_struct *h = function->h;
    const fmpq_mpoly_ctx_struct *ctx = system->ctx;
    ulong exponents[system->n];
    fmpq_t coefficient;
    fmpq_init(coefficient);
    fmpq_mpoly_zero(h, ctx);
    for (slong j = 0; j < basis->unknowns; j++) {
        for (slong i = 0; i < system->n; i++)
            exponents[i] = monomial_at(&basis->monomials, j)[i];
        number_set_double(coefficient, round(rounding->rounded[j] * rounding->scale * basis->weights[j]));
        scale_by_power_of_two(coefficient, coefficient, -unit_of(basis, j));
        fmpq_mpoly_push_term_fmpq_ui(h, coefficient, exponents, ctx);
    }
    fmpq_mpoly_sort_terms(h, ctx);
    fmpq_mpoly_combine_like_terms(h, ctx);
    fmpq_clear(coefficient);
}
