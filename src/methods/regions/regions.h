/* A polynomial V that is chosen for the size of its region of attraction, and then proved exactly. */
#ifndef CONELYAP_METHODS_REGIONS_REGIONS_H
#define CONELYAP_METHODS_REGIONS_REGIONS_H

#include "methods/offer.h"

extern const MethodRow region_row;

#endif
