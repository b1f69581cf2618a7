/* The exact point at which an instability function must be negative. */
#ifndef CONELYAP_METHODS_ANCHOR_H
#define CONELYAP_METHODS_ANCHOR_H

#include "conditions/frame.h"

/* A new vector of short rationals in the cone, near the direction of the point; NULL when none is found. */
fmpq *anchor_create(const double *point, const System *system, const Frame *frame);

#endif
