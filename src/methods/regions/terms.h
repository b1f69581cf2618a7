/* The terms of which a V with a large region is made, in floating point: the walls that push at the equilibrium, and
 * the monomials of degree 2 and more in z = (x - x*) / scales. A lower degree's terms come first in a higher one's. */
#ifndef CONELYAP_METHODS_REGIONS_TERMS_H
#define CONELYAP_METHODS_REGIONS_TERMS_H

#include "conditions/monomials.h"
#include "model/system.h"

enum { REGION_MOST_STATES = 12 };

typedef struct {
    const System *system;
    int n;
    int degree;
    int count;
    int pushing; /* the first terms */
    slong walls[REGION_MOST_STATES];
    double normals[REGION_MOST_STATES][REGION_MOST_STATES]; /* of those walls, in z and of length 1 */
    double scales[REGION_MOST_STATES];
    Monomials monomials; /* of degree 0 and more, by rising degree: each is padded with a power of a variable 0 */
    int *parents;        /* per monomial: the one that gives it when multiplied by the state in `factors` */
    int *factors;
    double *units; /* per term: the term in x - x* over the term in z */
    double *scratch;
} RegionTerms;

void region_terms_init(RegionTerms *terms, const System *system, int degree, const double *scales);
void region_terms_clear(RegionTerms *terms);

/* The term of a monomial of degree 2 or more. */
static inline int region_term_of(const RegionTerms *terms, slong monomial)
{
    return (int)monomial - terms->n - 1 + terms->pushing;
}

/* Every term at z, and its derivative along the heading. They are valid until the next call. */
void region_terms_evaluate(const double **values, const double **slopes, const RegionTerms *terms, const double *z,
                           const double *heading);

/* Moves each coefficient by at most half the step, to where it is a short decimal in the user's units. `exact` becomes
 * that V, in x - x*. */
void region_terms_round(fmpq_mpoly_t exact, double *coefficients, const RegionTerms *terms, double step);

#endif
