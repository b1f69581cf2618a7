/* From a ray in floating point to a witness that the checker accepts. */
#ifndef CONELYAP_METHODS_RAYS_WITNESS_H
#define CONELYAP_METHODS_RAYS_WITNESS_H

#include "methods/rays/attempt.h"

/* Tries each kind of witness for the guess, on its own face and on the smaller ones that it nearly touches. */
void ray_witness_find(RayWitnesses *found, const RayGuess *guess, Flow *flow, const System *system);

#endif
