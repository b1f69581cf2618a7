/* The search for a block that holds a growing ray of every convex combination of the modes. */
#ifndef CONELYAP_METHODS_MAPS_BLOCKS_H
#define CONELYAP_METHODS_MAPS_BLOCKS_H

#include "methods/node.h"

/* A robust certificate for a system on a cone, still to be submitted to the checker, or NULL. */
json_t *blocks_search(const System *system, const Group *group);

#endif
