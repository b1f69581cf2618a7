/* The search for a cycle of modes that grows. A deeper node tries more cycles, and longer ones. */
#ifndef CONELYAP_METHODS_SCHEDULE_SCHEDULE_H
#define CONELYAP_METHODS_SCHEDULE_SCHEDULE_H

#include "methods/offer.h"

extern const MethodRow schedule_row;

#endif
