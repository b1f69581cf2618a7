/* Grows the region {V <= 1} by a sequence of convex problems on samples. */
#ifndef CONELYAP_METHODS_REGIONS_GROWTH_H
#define CONELYAP_METHODS_REGIONS_GROWTH_H

#include "methods/regions/trial.h"

/* Raises V to the degree, and solves at most so many problems, fewer once the region has ceased to grow or the clock
 * has passed the deadline. */
PetscErrorCode region_grow(Trial *trial, int degree, int problems, double deadline);

/* Probes V closely, mends the holes that it finds, and scales it so that it falls wherever it is below 1. */
PetscErrorCode region_settle(Trial *trial);

#endif
