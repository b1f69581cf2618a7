/* Accurate trajectories of a system, in its own coordinates and time. */
#ifndef CONELYAP_FLOW_SIMULATION_H
#define CONELYAP_FLOW_SIMULATION_H

#include "flow/dynamics.h"
#include "flow/sweep.h"

typedef enum {
    SIMULATION_MOVED,
    SIMULATION_TURNED,   /* the step ended where a wall or a contact began or ceased to push */
    SIMULATION_ESCAPED,  /* no step is possible: the state blows up, or leaves the range of floating point */
    SIMULATION_STRANDED, /* no step is possible: no multipliers meet the contacts at this state */
} SimulationEvent;

/* Read the fields, but change them only through the functions. */
typedef struct {
    const System *system;
    int n;
    double tolerance; /* relative, per step */
    double time;
    double *x;
    double *velocity;    /* from the right, like the multipliers */
    double *multipliers; /* one per row of F */
    Dynamics dynamics;   /* of a large system it holds the weights and the equilibrium alone */
    Sweep *sweep;        /* which follows a large system, whatever the tolerance; else NULL */
    bool stranded;
    double quickness; /* the norm of the Jacobian */
    double slack;     /* a relative gap or force below minus this ends a step */
    double stride;    /* the length of step to try next */
    bool stiff;       /* the current step is taken implicitly */
    double *scratch;
    double *jacobian;
    double *factors;
    PetscBLASInt *pivots;
} Simulation;

/* It begins at the origin in the first mode. Refuses coefficients that no double can hold, leaving nothing to clear. */
bool simulation_init(Simulation *simulation, const System *system, double tolerance, Error *error);
void simulation_clear(Simulation *simulation);

/* Pushes a point into the state space along the columns of B, which by default is the Euclidean projection. */
void simulation_project(Simulation *simulation, double *x);

/* Sets the time to 0, and the state to the projected point. Returns whether that moved it. */
bool simulation_start(Simulation *simulation, const double *x);

/* From now on the field is this convex combination of the modes, or this one mode. */
void simulation_blend(Simulation *simulation, const double *weights);
void simulation_switch(Simulation *simulation, slong mode);

/* One step, which ends at `until` or before. */
SimulationEvent simulation_step(Simulation *simulation, double until);

#endif
