/* The ways to make an irrational ray exact. Each has a file of its name. */
#ifndef CONELYAP_METHODS_RAYS_KINDS_H
#define CONELYAP_METHODS_RAYS_KINDS_H

#include "methods/rays/attempt.h"

void ray_attempt_enclosure(RayAttempt *attempt);
void ray_attempt_eigenvector(RayAttempt *attempt);
void ray_attempt_slices(RayAttempt *attempt);

/* For free coordinates that are known to this many bits. */
void ray_attempt_relations(RayAttempt *attempt, const fmpq *free, slong bits);

#endif
