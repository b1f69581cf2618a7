/* A piecewise function in floating point, for figures and exports. With z = x - x*, take the cell in which the least
 * entry of  y = coordinates z  is greatest. The value is the sum over the terms of  coefficient * y^exponents. */
#ifndef CONELYAP_FLOW_PIECEWISE_H
#define CONELYAP_FLOW_PIECEWISE_H

#include "proof/pieces/function.h"

typedef struct {
    int n;
    int degree;
    int cell_count;
    Monomials terms;      /* the exponents, the same in every cell */
    double *vertices;     /* per cell, n vectors that span it */
    double *coordinates;  /* per cell, n by n, row after row */
    double *coefficients; /* per cell, one for each term */
} Piecewise;

/* From the "lyapunov" or "witness" of a result whose proof is of the kind "pieces". Nothing is left to clear on
 * failure. */
bool piecewise_init(Piecewise *function, const json_t *json, const System *system, Error *error);
void piecewise_clear(Piecewise *function);

double piecewise_evaluate(const Piecewise *function, const double *z);

#endif
