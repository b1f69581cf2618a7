/* All monomials of one weighted degree. */
#ifndef CONELYAP_CONDITIONS_MONOMIALS_H
#define CONELYAP_CONDITIONS_MONOMIALS_H

#include <flint/flint.h>

/* In falling lexicographic order, which stored proofs rely on. */
typedef struct {
    slong variables;
    slong count;
    unsigned char *exponents; /* count by variables */
} Monomials;

/* `weights` may be NULL, for ones. The degree is below 256. */
void monomials_init(Monomials *monomials, slong variables, const slong *weights, slong degree);
void monomials_clear(Monomials *monomials);

/* How many there would be. A double, because it is asked in order to refuse what is too large. */
double monomials_count(slong variables, const slong *weights, slong degree);

static inline const unsigned char *monomial_at(const Monomials *monomials, slong index)
{
    return monomials->exponents + index * monomials->variables;
}

/* The position of a monomial that is in the list. */
slong monomials_find(const Monomials *monomials, const unsigned char *exponents);

#endif
