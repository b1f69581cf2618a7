/* Rays of equilibria of a linear system, whose states are in the ratios of small integers. */
#ifndef CONELYAP_METHODS_MATRIX_REST_H
#define CONELYAP_METHODS_MATRIX_REST_H

#include "methods/matrix/job.h"

/* Claims the simplest rational point near z = (x, lambda), which is in balanced units. */
void rest_claim(const double *z, const Job *job);

#endif
