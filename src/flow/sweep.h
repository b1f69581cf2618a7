/* Trajectories of a large linear system, by steps of fixed length that are projected on the cone. A step costs a few
 * products with A, however many walls it meets. */
#ifndef CONELYAP_FLOW_SWEEP_H
#define CONELYAP_FLOW_SWEEP_H

#include "conic/csr.h"
#include "flow/algebra.h"
#include "model/linear.h"

typedef struct {
    const Linear *linear;
    int n;
    Csr *modes;
    Csr walls;
    double stride;  /* short against the quickest motion of any mode */
    double work;    /* the entries that one step multiplies by, about */
    double *forces; /* per wall, from the last projection */
    double *scratch;
} Sweep;

/* Returns false for entries that no double can hold. It is to be cleared even then. */
bool sweep_init(Sweep *sweep, const Linear *linear);
void sweep_clear(Sweep *sweep);

/* The nearest point of the cone. */
void sweep_project(Sweep *sweep, double *x);

/* These follow the modes blended by the weights. A step is no longer than the stride. */
void sweep_step(Sweep *sweep, double *x, const double *weights, double length);
void sweep_velocity(double *velocity, double *multipliers, Sweep *sweep, const double *x, const double *weights);

#endif
