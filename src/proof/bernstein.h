/* Bernstein coefficients on a simplex: the values of a form's symmetric tensor at tuples of the vertices. */
#ifndef CONELYAP_PROOF_BERNSTEIN_H
#define CONELYAP_PROOF_BERNSTEIN_H

#include "conditions/condition.h"
#include "conditions/monomials.h"

/* Where each coefficient lies. Layouts form a list, so that conditions of one shape share theirs. */
typedef struct Layout {
    Monomials monomials;
    slong degree;
    slong *corners; /* per vertex, the coefficient that is the value there */
    int **lines;    /* per ordered edge, once it is asked for */
    struct Layout *next;
} Layout;

Layout *layouts_get(Layout **layouts, slong vertices, slong degree);
void layouts_destroy(Layout *layouts);

/* The coefficients that change when vertex `moved` moves along its edge to `kept`, in lines that differ only in how
 * often these two occur. Each line is its length and then its positions, from the one without `moved`. A 0 ends it. */
const int *layout_lines(Layout *layout, slong kept, slong moved);

/* The greatest degree among the form and the guards, to which all are raised. */
slong bernstein_degree(const Condition *condition, slong r, slong degree);

/* The coefficients of a positive multiple of p, a form in the condition's variables, raised to the layout's degree. */
void bernstein_coefficients(fmpz *coefficients, const Layout *layout, const Condition *condition, const fmpq_mpoly_t p);

#endif
