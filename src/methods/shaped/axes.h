/* Chooses coordinates in which a degenerate field shows its orders of growth, since a margin holds powers of single
 * coordinates. */
#ifndef CONELYAP_METHODS_SHAPED_AXES_H
#define CONELYAP_METHODS_SHAPED_AXES_H

#include "model/system.h"

/* Initialises linear forms of x - x* for a View, as rows. There are none where the states serve. */
void axes_init(fmpq_mat_t axes, const System *system);

#endif
