/* How large a proved region is, by an estimate that serves to choose between proofs. */
#ifndef CONELYAP_METHODS_REGIONS_SIZE_H
#define CONELYAP_METHODS_REGIONS_SIZE_H

#include "parallel/group.h"

/* The logarithm of the volume of {V <= level} within the state space and the box, up to a constant of the system.
 * -INFINITY for a certificate that it cannot measure. */
double region_log_volume(const json_t *certificate, const System *system, const StateBox *box);

#endif
