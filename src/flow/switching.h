/* The switching that makes a homogeneous system grow fastest, by a beam search over short steps of its modes. */
#ifndef CONELYAP_FLOW_SWITCHING_H
#define CONELYAP_FLOW_SWITCHING_H

#include "flow/dynamics.h"

typedef struct {
    Dynamics dynamics;
    const slong *units; /* lengths count state i in 2^units[i] */
    double *steps;      /* per mode, a small part of its time scale */
    double *paths;
} Switching;

/* The field of mode k is about 2^paces[k * stride] at unit length. Nothing is left to clear on failure. */
bool switching_init(Switching *switching, const System *system, const slong *units, const slong *paces, slong stride,
                    Error *error);
void switching_clear(Switching *switching);

/* Moves z = x - x* some steps along the best path that is found, and scales it to unit length. Returns the logarithm of
 * its growth. The first step is in the given mode, unless that is negative. */
double switching_follow(Switching *switching, double *z, int steps, int first_mode);

/* The mode in which the best path from z begins. */
int switching_choose(Switching *switching, const double *z);

#endif
