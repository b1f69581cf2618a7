/* Coordinates in which as many given linear forms as possible are variables. */
#ifndef CONELYAP_CONDITIONS_CHART_H
#define CONELYAP_CONDITIONS_CHART_H

#include <flint/fmpq_mat.h>
#include <stdbool.h>

/* Marks the first independent rows of `forms`, and completes them by axes to n coordinates. Column j of `basis`, n by
 * n, is the direction along which only coordinate j changes, at the rate 1. Returns the number of marked rows. */
slong chart_choose(fmpq_mat_t basis, bool *chosen, const fmpq_mat_t forms);

#endif
