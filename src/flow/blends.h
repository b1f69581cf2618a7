/* A search among the modes and their convex combinations for the one that grows fastest. */
#ifndef CONELYAP_FLOW_BLENDS_H
#define CONELYAP_FLOW_BLENDS_H

#include "model/system.h"

/* Gets a system of one mode. Returns its rate of growth, or infinity to end the search. `proper` says that several
 * modes have weight: there are many such blends, so each deserves less effort. */
typedef double (*BlendScore)(const System *blend, const fmpq *weights, bool proper, void *data);

/* Scores each mode, then a grid of blends if the checker allows them, and then climbs from the best of those. */
void blends_explore(const System *system, BlendScore score, void *data);

#endif
