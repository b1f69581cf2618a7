/* Assembly of the Newton matrix, one front at a time. */
#ifndef CONELYAP_CONIC_SCHUR_H
#define CONELYAP_CONIC_SCHUR_H

#include "conic/front.h"

/* How many doubles of work the front needs. */
size_t schur_work(const Front *front);

/* Adds the front's lower triangle to the columns that are not NULL. Those of a front without pivots must lie in one
 * square array. Not collective. */
void schur_assemble(const Front *front, Weights weights, double *const *columns, double *work);

#endif
