/* The linear equations of identities: a row for each monomial of each, in a sparse exact matrix. */
#ifndef CONELYAP_METHODS_SHAPED_COEFFICIENTS_H
#define CONELYAP_METHODS_SHAPED_COEFFICIENTS_H

#include "methods/shaped/inequalities.h"
#include "methods/shaped/pivots.h"

/* A column off the diagonal of a Gram matrix stands for both of its entries. */
typedef struct {
    ColumnMatrix rounded;
    fmpq *exact; /* per entry */
} Coefficients;

/* The inequalities must be tidy. What is dropped has an empty column. */
void coefficients_init(Coefficients *matrix, const Inequalities *all);
void coefficients_clear(Coefficients *matrix);

#endif
