/* The search for rays of a linear system with many states. */
#ifndef CONELYAP_METHODS_MATRIX_RAYS_H
#define CONELYAP_METHODS_MATRIX_RAYS_H

#include "methods/node.h"

/* Sets the outcome, its trend included. A certificate has passed the checker. For a group of one. */
PetscErrorCode matrix_rays_search(const Group *group, Outcome *outcome);

#endif
