/* The constant M of a lower bound on a rate, from the least and the greatest value of V on the cone's unit sphere. */
#ifndef CONELYAP_METHODS_MAPS_EXTREMES_H
#define CONELYAP_METHODS_MAPS_EXTREMES_H

#include "methods/node.h"

/* Adds "floor", "ceiling" and "M" to a stable certificate, if it can prove them. For one rank. */
PetscErrorCode extremes_add(json_t *bound, const Group *group);

#endif
