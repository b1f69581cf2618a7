/* Whether the trajectory from a point comes home to the equilibrium, by a rough simulation. It proves nothing. */
#ifndef CONELYAP_FLOW_BASIN_H
#define CONELYAP_FLOW_BASIN_H

#include "flow/simulation.h"

typedef struct {
    Simulation simulation; /* its dynamics may be used between questions */
    double *sizes;
    /* Optional: a set that is known to be attracted, on reaching which a trajectory ends early. */
    bool (*is_safe)(const double *x, void *data);
    void *data;
    long steps; /* taken so far, by which to bound the effort */
} Basin;

/* sizes[i] > 0 is the extent of state i that is of interest. Home is within a thousandth of that from the equilibrium.
 * A failure leaves nothing to clear. */
bool basin_init(Basin *basin, const System *system, const double *sizes, Error *error);
void basin_clear(Basin *basin);

/* A point outside the state space is projected first. With several modes the trajectory must come home in each, and
 * when it always switches to the mode that leads away fastest. */
bool basin_contains(Basin *basin, const double *x);

#endif
