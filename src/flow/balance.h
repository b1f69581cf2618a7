/* Chooses the units and the time in which a field is well scaled, for conditions and for simulation alike. */
#ifndef CONELYAP_FLOW_BALANCE_H
#define CONELYAP_FLOW_BALANCE_H

#include "conditions/frame.h"

/* Initialises the frame for the lowest-degree part of each mode. The greatest unit is 0, so that h has whole
 * coefficients. */
void balance_frame(Frame *frame, const System *system);

/* The same for the terms of one degree. */
void balance_part(Frame *frame, const System *system, slong degree);

#endif
