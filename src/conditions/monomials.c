#include "conditions/monomials.h"

#include <string.h>

static slong weight_of(const slong *weights, slong variable)
{
    return weights ? weights[variable] : 1;
}

double monomials_count(slong variables, const slong *weights, slong degree)
{
    if (degree < 0)
        return 0;
    double *counts = flint_calloc(degree + 1, sizeof *counts);
    counts[0] = 1;
    for (slong i = 0; i < variables; i++)
        for (slong d = weight_of(weights, i); d <= degree; d++)
            counts[d] += counts[d - weight_of(weights, i)];
    const double count = counts[degree];
    flint_free(counts);
    return count;
}

/* Appends each way to spend `degree` on the variables from `first` on. */
static void append_all(Monomials *monomials, unsigned char *exponents, const slong *weights, slong first, slong degree)
{
    if (degree == 0) {
        memcpy(monomials->exponents + monomials->count++ * monomials->variables, exponents, monomials->variables);
        return;
    }
    for (slong i = first; i < monomials->variables; i++)
        if (weight_of(weights, i) <= degree) {
            exponents[i]++;
            append_all(monomials, exponents, weights, i, degree - weight_of(weights, i));
            exponents[i]--;
        }
}

void monomials_init(Monomials *monomials, slong variables, const slong *weights, slong degree)
{
    const size_t count = (size_t)monomials_count(variables, weights, degree);
    unsigned char *exponents = flint_calloc(variables + 1, 1);
    *monomials = (Monomials){.variables = variables, .exponents = flint_malloc(count * variables + 1)};
    append_all(monomials, exponents, weights, 0, degree);
    flint_free(exponents);
}

void monomials_clear(Monomials *monomials)
{
    flint_free(monomials->exponents);
}

slong monomials_find(const Monomials *monomials, const unsigned char *exponents)
{
    slong low = 0, high = monomials->count - 1;
    while (low < high) {
        const slong middle = (low + high) / 2;
        if (memcmp(monomial_at(monomials, middle), exponents, monomials->variables) > 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}
