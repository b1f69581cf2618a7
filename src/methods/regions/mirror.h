/* Brings random points into the state space without piling them up on its walls. */
#ifndef CONELYAP_METHODS_REGIONS_MIRROR_H
#define CONELYAP_METHODS_REGIONS_MIRROR_H

#include "flow/dynamics.h"

/* Mirrors x in its projection, which becomes `foot`. */
static inline void mirror_inwards(double *x, double *foot, Dynamics *dynamics)
{
    vector_copy(foot, x, dynamics->n);
    dynamics_project(dynamics, foot);
    for (int i = 0; i < dynamics->n; i++)
        x[i] = 2 * foot[i] - x[i];
    dynamics_project(dynamics, x);
}

#endif
