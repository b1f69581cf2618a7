/* Solves inequalities by the interior-point method, on one rank. */
#ifndef CONELYAP_METHODS_SHAPED_INTERIOR_H
#define CONELYAP_METHODS_SHAPED_INTERIOR_H

#include "methods/node.h"
#include "methods/shaped/inequalities.h"

/* Finds exact values in which every margin that can be positive is. Otherwise the values stay NULL, and the outcome
 * says why. It counts the effort in both cases. */
PetscErrorCode interior_solve(Inequalities *all, const Group *group, Outcome *outcome);

#endif
