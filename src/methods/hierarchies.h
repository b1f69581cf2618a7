/* The rows of the methods that seek a homogeneous function, and of the search for rays that precedes them. */
#ifndef CONELYAP_METHODS_HIERARCHIES_H
#define CONELYAP_METHODS_HIERARCHIES_H

#include "methods/offer.h"

extern const MethodRow rays_row, lp_row, sos_row, lifted_row;

#endif
