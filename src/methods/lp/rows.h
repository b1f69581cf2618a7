/* The rows of the LP: a form's tensor at a tuple of points, as a linear function of the unknowns of h. */
#ifndef CONELYAP_METHODS_LP_ROWS_H
#define CONELYAP_METHODS_LP_ROWS_H

#include "methods/form_map.h"
#include "methods/lp/cell.h"

typedef struct {
    Descent descent;
    Sparse monomials;
    FormMap tensor; /* to the root's Bernstein coefficients */
    slong unknowns;
    Sparse product;
    Sparse factor;
    Sparse scratch;
} RowMaker;

/* The tensor is that of the form raised by `lift` degrees. */
void row_maker_init(RowMaker *maker, const Condition *condition, const Basis *basis, slong lift, Layout **layouts);
void row_maker_clear(RowMaker *maker);

/* The row for the degree's worth of points. It has unit length, which makes the margin blind to the speed of the
 * flow, or is zero at an equilibrium. */
void row_at_tuple(double *row, RowMaker *maker, const double *points);

#endif
