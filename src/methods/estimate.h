/* What a node would cost. */
#ifndef CONELYAP_METHODS_ESTIMATE_H
#define CONELYAP_METHODS_ESTIMATE_H

#include "methods/node.h"

/* Whether the node can exist for the system: for instance, no odd degree is positive on a line. */
bool node_applies(const Node *node, const System *system);

/* From counts alone, in microseconds: it builds and enumerates nothing. */
Estimate node_estimate(const Node *node, const System *system, int group_size);

/* The same in one process when h is given. */
Estimate node_estimate_for_candidate(const Node *node, const System *system);

#endif
