/* The unknowns of h: coefficients of monomials in the frame's units, weighted so that their Euclidean norm does not
 * change under rotations. For a given candidate there is one unknown, a factor on all of it. */
#ifndef CONELYAP_METHODS_BASIS_H
#define CONELYAP_METHODS_BASIS_H

#include "conditions/frame.h"
#include "conditions/monomials.h"
#include "model/function.h"

typedef struct {
    const System *system;
    const Frame *frame;
    const Function *candidate; /* or NULL */
    slong r;
    slong degree;
    slong unknowns;
    Monomials monomials;
    double *weights; /* per monomial */
    slong shift;     /* a candidate is 2^shift times its weights */
} Basis;

void basis_init(Basis *basis, const System *system, const Frame *frame, slong r, slong degree,
                const Function *candidate);
void basis_clear(Basis *basis);

/* The unknown that multiplies a monomial. */
static inline slong basis_unknown(const Basis *basis, slong monomial)
{
    return basis->candidate ? 0 : monomial;
}

/* The row of unit length that evaluates h at a point, up to a positive factor. */
void basis_evaluate(double *row, const Basis *basis, const fmpq *point);

/* A short h near the direction of the unknowns. Its exact numerator is 2^shift scale times that of `rounded`. */
typedef struct {
    double largest; /* its largest coefficient in the frame's units, a whole number; start from 0 */
    double scale;
    double *rounded;
} Rounding;

/* Moves on to the next finer rounding. Returns false when doubles hold none. */
bool basis_round_finer(Rounding *rounding, const Basis *basis, const double *unknowns);

void basis_function(Function *function, const Basis *basis, const Rounding *rounding);

/* The number of ways to order the factors of a monomial. */
double multinomial(const unsigned char *exponents, slong variables);

#endif
