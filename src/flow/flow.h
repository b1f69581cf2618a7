/* The flow of directions under one homogeneous part of a field, in balanced coordinates and time. */
#ifndef CONELYAP_FLOW_FLOW_H
#define CONELYAP_FLOW_FLOW_H

#include "flow/field.h"
#include "flow/walls.h"

/* State i of the system is 2^shifts[i] x_i, and a rate of the system is 2^time times a rate here. The pushes are
 * rescaled with the states, so this is the same system and not merely a similar one. */
typedef struct {
    int n;
    int degree;
    Field field;
    Walls walls;
    int *shifts;
    slong time;
    double linear_speed; /* once known; it does not depend on the point */
    uint64_t seed;
    double *scratch;
} Flow;

/* The system has one mode. */
void flow_init(Flow *flow, const System *system, slong degree);
void flow_clear(Flow *flow);

/* Multiplications in one step, roughly. */
double flow_cost(const Flow *flow);

/* Unit vectors of the cone: first those nearest to the axes, then random ones on faces of every dimension. */
void flow_start(double *x, Flow *flow, int index);

/* About the largest singular value of the Jacobian near x. Its inverse is the time scale of the flow. */
double flow_speed(Flow *flow, const double *x);

/* Follows the unit vector x for some steps of `fraction` times the time scale. Returns the mean rate of growth over
 * the second half of them. The walls that hold the last point stay held. */
double flow_follow(Flow *flow, double *x, int steps, double fraction, double *speed);

#endif
