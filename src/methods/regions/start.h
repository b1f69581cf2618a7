/* The first V of a region: a quadratic that falls near the equilibrium. */
#ifndef CONELYAP_METHODS_REGIONS_START_H
#define CONELYAP_METHODS_REGIONS_START_H

#include "methods/regions/trial.h"

/* Sets V and the steepness, and scales in which {V <= 1} is about the unit ball. */
PetscErrorCode region_start(Trial *trial, bool *found);

#endif
