/* How far a Lyapunov function of the lowest-degree part holds for the whole field. */
#ifndef CONELYAP_METHODS_ATTRACTION_H
#define CONELYAP_METHODS_ATTRACTION_H

#include "methods/node.h"

#include "model/function.h"

/* Adds a region to the proof of a stable certificate and, unless that is the whole cone, sets the level and the local
 * scope. Returns false when it finds none. Not collective. */
bool attraction_prove(json_t *certificate, const Function *function, const Group *group);

#endif
