/* How long the edges of a block must be for Newton's step to stay within it. */
#ifndef CONELYAP_METHODS_MAPS_RADII_H
#define CONELYAP_METHODS_MAPS_RADII_H

#include "proof/maps/block.h"

/* Raises the given factors on the edges to short numbers that serve for every mode, with a little to spare. False
 * when there are none. A factor of 0 stays if it can. */
bool radii_find(double *radii, const Block *block, const System *system);

/* Stretches the block by the factors, and drops the edges that get the length 0. */
void radii_apply(Block *block, const double *radii, const System *system);

#endif
