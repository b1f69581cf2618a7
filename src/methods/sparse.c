#include "methods/sparse.h"

#include <math.h>

#include "conditions/frame.h"

/* The finaliser of Steele, Lea and Flood's SplitMix64. */
uint64_t key_mix(uint64_t word)
{
    word = (word ^ word >> 30) * 0xbf58476d1ce4e5b9;
    word = (word ^ word >> 27) * 0x94d049bb133111eb;
    return word ^ word >> 31;
}

uint64_t key_of_variable(slong variable)
{
    return key_mix((uint64_t)(variable + 1) * 0x9e3779b97f4a7c15);
}

uint64_t key_of_monomial(const unsigned char *exponents, slong variables)
{
    uint64_t key = 0;
    for (slong i = 0; i < variables; i++)
        if (exponents[i])
            key += exponents[i] * key_of_variable(i);
    return key;
}

uint64_t key_of_term(const fmpq_mpoly_t exact, slong term, const fmpq_mpoly_ctx_t ctx)
{
    const slong variables = fmpq_mpoly_ctx_nvars(ctx);
    ulong exponents[variables];
    fmpq_mpoly_get_term_exp_ui(exponents, exact, term, ctx);
    uint64_t key = 0;
    for (slong i = 0; i < variables; i++)
        if (exponents[i])
            key += exponents[i] * key_of_variable(i);
    return key;
}

void sparse_clear(Sparse *p)
{
    flint_free(p->keys);
    flint_free(p->values);
    flint_free(p->slots);
    *p = (Sparse){0};
}

/* The slot that holds the key, or the empty one where it would go. */
static int *slot_of(const Sparse *p, uint64_t key)
{
    const size_t mask = 2 * (size_t)p->capacity - 1;
    size_t at = (key >> 32) & mask;
    while (p->slots[at] && p->keys[p->slots[at] - 1] != key)
        at = (at + 1) & mask;
    return p->slots + at;
}

/* Emptying the latest first keeps the probe sequences of the others whole. */
void sparse_zero(Sparse *p)
{
    while (p->count > 0)
        *slot_of(p, p->keys[--p->count]) = 0;
}

static void grow(Sparse *p)
{
    p->capacity = p->capacity ? 2 * p->capacity : 4;
    p->keys = flint_realloc(p->keys, p->capacity * sizeof *p->keys);
    p->values = flint_realloc(p->values, p->capacity * sizeof *p->values);
    flint_free(p->slots);
    p->slots = flint_calloc(2 * (size_t)p->capacity, sizeof *p->slots);
    for (int i = 0; i < p->count; i++)
        *slot_of(p, p->keys[i]) = i + 1;
}

int sparse_find(const Sparse *p, uint64_t key)
{
    return p->count ? *slot_of(p, key) - 1 : -1;
}

int sparse_add(Sparse *p, uint64_t key, double value)
{
    if (p->count == p->capacity)
        grow(p);
    int *slot = slot_of(p, key);
    if (!*slot) {
        p->keys[p->count] = key;
        p->values[p->count] = 0;
        *slot = ++p->count;
    }
    p->values[*slot - 1] += value;
    return *slot - 1;
}

void sparse_add_product(Sparse *sum, const Sparse *a, const Sparse *b, double scale)
{
    for (int i = 0; i < a->count; i++)
        for (int j = 0; j < b->count; j++)
            sparse_add(sum, a->keys[i] + b->keys[j], scale * a->values[i] * b->values[j]);
}

void sparse_multiply(Sparse *p, const Sparse *factor, Sparse *scratch)
{
    sparse_zero(scratch);
    sparse_add_product(scratch, p, factor, 1);
    const Sparse product = *scratch;
    *scratch = *p;
    *p = product;
}

double scaled_to_double(const fmpq_t value, slong exponent)
{
    slong above, below;
    const double ratio = fmpz_get_d_2exp(&above, fmpq_numref(value)) / fmpz_get_d_2exp(&below, fmpq_denref(value));
    return scalbln(ratio, exponent + above - below);
}

void sparse_set_exact(Sparse *p, const fmpq_mpoly_t exact, slong shift, const fmpq_mpoly_ctx_t ctx)
{
    fmpq_t coefficient;
    fmpq_init(coefficient);
    sparse_zero(p);
    for (slong t = 0; t < fmpq_mpoly_length(exact, ctx); t++) {
        fmpq_mpoly_get_term_coeff_fmpq(coefficient, exact, t, ctx);
        sparse_add(p, key_of_term(exact, t, ctx), scaled_to_double(coefficient, -shift));
    }
    fmpq_clear(coefficient);
}

slong shift_to_unit_size(const fmpq_mpoly_t exact, const fmpq_mpoly_ctx_t ctx)
{
    fmpq_t coefficient;
    fmpq_init(coefficient);
    slong shift = 0;
    for (slong t = 0; t < fmpq_mpoly_length(exact, ctx); t++) {
        fmpq_mpoly_get_term_coeff_fmpq(coefficient, exact, t, ctx);
        shift = t == 0 ? binary_size(coefficient) : FLINT_MAX(shift, binary_size(coefficient));
    }
    fmpq_clear(coefficient);
    return shift;
}
