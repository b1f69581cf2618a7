/* The search for a segment of equilibria from x*. */
#ifndef CONELYAP_INPUT_EQUILIBRIUM_SEGMENT_H
#define CONELYAP_INPUT_EQUILIBRIUM_SEGMENT_H

#include "model/system.h"

/* A certificate of the kind "segment", which is still to be checked; or NULL. */
json_t *segment_find(const System *system);

#endif
