/* Chooses the terms that the right side of an identity may have. */
#ifndef CONELYAP_METHODS_SHAPED_TEMPLATE_H
#define CONELYAP_METHODS_SHAPED_TEMPLATE_H

#include "methods/shaped/inequalities.h"

/* Which monomials are meant. Forces are all variables after the coordinates. */
typedef struct {
    slong low;
    slong high;
    slong in_forces; /* the greatest degree in them */
} Degrees;

/* Appends those in the stage's variables below `end`. */
void template_monomials(Polynomials *list, const Stage *stage, slong end, Degrees degrees);

/* Completes the last inequality, whose forms are set unless one is given. Its degree is the least even one that holds
 * the forms and `least`, and then `extra` more. A truncated one ignores the degree of the forms. */
void template_complete(Inequalities *all, const fmpq_mpoly_struct *given, slong least, slong extra);

/* About how many equations such an identity has. */
double template_rows(slong coordinates, slong forces, slong degree);

#endif
