/* The search for a piecewise function. A node of depth k refines its fan until it has 2^k simplices. */
#ifndef CONELYAP_METHODS_PIECES_PIECES_H
#define CONELYAP_METHODS_PIECES_PIECES_H

#include "methods/offer.h"

extern const MethodRow pieces_row;

#endif
