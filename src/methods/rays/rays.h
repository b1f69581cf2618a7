/* The search for growing rays and rays of equilibria. */
#ifndef CONELYAP_METHODS_RAYS_RAYS_H
#define CONELYAP_METHODS_RAYS_RAYS_H

#include "methods/node.h"

/* Sets the trend, and the status: NODE_PROVED with a certificate, NODE_INFEASIBLE or NODE_STOPPED.
 * A growing ray is preferred to a ray of equilibria. Not collective: the first rank of a group calls it alone. */
PetscErrorCode rays_search(const Group *group, Outcome *outcome);

#endif
