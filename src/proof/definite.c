#include "proof/definite.h"

#include <flint/fmpz_mat.h>
#include <flint/fmpz_vec.h>
#include <math.h>

#include "model/number.h"

enum { SMALL_ORDER = 8, FACTOR_BITS = 48, SHIFT_BITS = 30 };

/* Bareiss's elimination on the lower triangle: each pivot has the sign of the pivot of L D L'. */
static Definiteness eliminate(fmpz_mat_t a)
{
    const slong order = fmpz_mat_nrows(a);
    const fmpz *previous = NULL;
    Definiteness found = MATRIX_DEFINITE;
    for (slong k = 0; k < order; k++) {
        const fmpz *pivot = fmpz_mat_entry(a, k, k);
        if (fmpz_sgn(pivot) < 0)
            return MATRIX_INDEFINITE;
        if (fmpz_is_zero(pivot)) {
            for (slong i = k + 1; i < order; i++)
                if (!fmpz_is_zero(fmpz_mat_entry(a, i, k)))
                    return MATRIX_INDEFINITE;
            found = MATRIX_SEMIDEFINITE;
            continue;
        }
        for (slong i = k + 1; i < order; i++)
            for (slong j = k + 1; j <= i; j++) {
                fmpz *entry = fmpz_mat_entry(a, i, j);
                fmpz_mul(entry, entry, pivot);
                fmpz_submul(entry, fmpz_mat_entry(a, i, k), fmpz_mat_entry(a, j, k));
                if (previous)
                    fmpz_divexact(entry, entry, previous);
            }
        previous = pivot;
    }
    return found;
}

/* Proposes 2^FACTOR_BITS times the Cholesky factor of a / 2^bits, less a small shift. Nothing rests on its accuracy. */
static bool guess_factor(fmpz_mat_t factor, const fmpz_mat_t a, slong bits)
{
    const slong order = fmpz_mat_nrows(a);
    double *lower = flint_calloc(order * order, sizeof *lower);
    bool positive = true;
    for (slong i = 0; i < order && positive; i++)
        for (slong j = 0; j <= i && positive; j++) {
            slong exponent;
            const double mantissa = fmpz_get_d_2exp(&exponent, fmpz_mat_entry(a, i, j));
            double rest = ldexp(mantissa, (int)(exponent - bits)) - (i == j ? ldexp(1, -SHIFT_BITS) : 0);
            for (slong k = 0; k < j; k++)
                rest -= lower[i * order + k] * lower[j * order + k];
            lower[i * order + j] = i == j ? sqrt(fmax(rest, 0)) : rest / lower[j * order + j];
            positive = (i != j || rest > 0) && fabs(lower[i * order + j]) < 2;
            if (positive)
                fmpz_set_d(fmpz_mat_entry(factor, i, j), ldexp(lower[i * order + j], FACTOR_BITS));
        }
    flint_free(lower);
    return positive;
}

static bool diagonal_dominates(const fmpz_mat_t a)
{
    fmpz_t slack;
    fmpz_init(slack);
    bool dominates = true;
    for (slong i = 0; i < fmpz_mat_nrows(a) && dominates; i++) {
        fmpz_set(slack, fmpz_mat_entry(a, i, i));
        for (slong j = 0; j < fmpz_mat_ncols(a); j++)
            if (j != i)
                fmpz_addmul_si(slack, fmpz_mat_entry(a, i, j), -fmpz_sgn(fmpz_mat_entry(a, i, j)));
        dominates = fmpz_sgn(slack) > 0;
    }
    fmpz_clear(slack);
    return dominates;
}

/* Whether a positive multiple of a is exactly a Gram matrix plus a strictly diagonally dominant one.
 * The numbers stay short, whereas those of elimination grow with the order. */
static bool is_plainly_definite(const fmpz_mat_t a)
{
    const slong order = fmpz_mat_nrows(a);
    const slong bits = FLINT_ABS(fmpz_mat_max_bits(a));
    fmpz_mat_t factor, rest, gram;
    fmpz_mat_init(factor, order, order);
    fmpz_mat_init(rest, order, order);
    fmpz_mat_init(gram, order, order);
    bool definite = guess_factor(factor, a, bits);
    if (definite) {
        fmpz_mat_transpose(rest, factor);
        fmpz_mat_mul(gram, factor, rest);
        fmpz_mat_scalar_mul_2exp(gram, gram, bits);
        fmpz_mat_scalar_mul_2exp(rest, a, 2UL * FACTOR_BITS);
        fmpz_mat_sub(rest, rest, gram);
        definite = diagonal_dominates(rest);
    }
    fmpz_mat_clear(factor);
    fmpz_mat_clear(rest);
    fmpz_mat_clear(gram);
    return definite;
}

/* Initialises a positive multiple of the matrix, without the rows and columns that are all zero. */
static void take_nonzero_part(fmpz_mat_t part, const fmpq_mat_t matrix)
{
    const slong order = fmpq_mat_nrows(matrix);
    slong *kept = flint_malloc((order + 1) * sizeof *kept), count = 0;
    fmpz_mat_t whole;
    fmpz_t denominator;
    fmpz_mat_init(whole, order, order);
    fmpz_init(denominator);
    fmpq_mat_get_fmpz_mat_matwise(whole, denominator, matrix);
    for (slong i = 0; i < order; i++)
        if (!fmpz_mat_is_zero_row(whole, i))
            kept[count++] = i;
    fmpz_mat_init(part, count, count);
    for (slong i = 0; i < count; i++)
        for (slong j = 0; j < count; j++)
            fmpz_swap(fmpz_mat_entry(part, i, j), fmpz_mat_entry(whole, kept[i], kept[j]));
    fmpz_mat_clear(whole);
    fmpz_clear(denominator);
    flint_free(kept);
}

Definiteness definiteness(const fmpq_mat_t matrix)
{
    fmpz_mat_t part;
    take_nonzero_part(part, matrix);
    const slong order = fmpz_mat_nrows(part);
    const Definiteness found = order > SMALL_ORDER && is_plainly_definite(part) ? MATRIX_DEFINITE : eliminate(part);
    fmpz_mat_clear(part);
    return found == MATRIX_DEFINITE && order < fmpq_mat_nrows(matrix) ? MATRIX_SEMIDEFINITE : found;
}

bool quadratic_is_definite(const fmpq_mpoly_t form, const fmpq_mpoly_ctx_t ctx)
{
    const slong n = fmpq_mpoly_ctx_nvars(ctx);
    ulong *exponents = flint_calloc(n, sizeof *exponents);
    fmpq_mat_t hessian;
    fmpq_mat_init(hessian, n, n);
    for (slong i = 0; i < n; i++)
        for (slong j = 0; j < n; j++) {
            exponents[i]++;
            exponents[j]++;
            fmpq_mpoly_get_coeff_fmpq_ui(fmpq_mat_entry(hessian, i, j), form, exponents, ctx);
            fmpq_mul_2exp(fmpq_mat_entry(hessian, i, j), fmpq_mat_entry(hessian, i, j), i == j);
            exponents[i] = exponents[j] = 0;
        }
    const bool definite = definiteness(hessian) == MATRIX_DEFINITE;
    fmpq_mat_clear(hessian);
    flint_free(exponents);
    return definite;
}

static bool read_gram(fmpq_mat_t gram, const json_t *entries, Error *error)
{
    size_t next = 0;
    for (slong i = 0; i < fmpq_mat_nrows(gram); i++)
        for (slong j = 0; j <= i; j++) {
            if (!number_from_json(fmpq_mat_entry(gram, i, j), json_array_get(entries, next++), error))
                return false;
            fmpq_set(fmpq_mat_entry(gram, j, i), fmpq_mat_entry(gram, i, j));
        }
    if (fmpq_mat_nrows(gram) == 1 ? fmpq_sgn(fmpq_mat_entry(gram, 0, 0)) < 0 : definiteness(gram) == MATRIX_INDEFINITE)
        return error_set(error, ERROR_REJECTED, "a Gram matrix of order %ld is not semidefinite", fmpq_mat_nrows(gram));
    return true;
}

bool gram_init_from_json(fmpq_mat_t gram, const json_t *entries, slong order, Error *error)
{
    if ((slong)json_array_size(entries) != order * (order + 1) / 2)
        return error_set(error, ERROR_REJECTED, "a Gram matrix of order %ld has %zu entries", order,
                         json_array_size(entries));
    fmpq_mat_init(gram, order, order);
    if (read_gram(gram, entries, error))
        return true;
    fmpq_mat_clear(gram);
    return false;
}
