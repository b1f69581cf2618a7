/* Looks between the samples for points of the region at which V does not fall. */
#ifndef CONELYAP_METHODS_REGIONS_PROBE_H
#define CONELYAP_METHODS_REGIONS_PROBE_H

#include "methods/regions/trial.h"

/* Walks from so many samples towards the worst points for one of the functions, and adds the ends of the walks. */
void region_probe(Trial *trial, int which, int walks);

#endif
