/* A whole system in floating point, in its own coordinates and time: the velocity and the multipliers at a point. */
#ifndef CONELYAP_FLOW_DYNAMICS_H
#define CONELYAP_FLOW_DYNAMICS_H

#include "flow/contacts.h"
#include "flow/field.h"
#include "flow/walls.h"

typedef struct {
    const System *system;
    int n;
    double *equilibrium;
    double *weights; /* of the modes: the field is this convex combination of them */
    Field *modes;
    Field *denominators; /* per mode; without rows when it has none */
    Walls walls;
    ContactLaw contacts;
    double touch; /* the gap, relative to the size of the state, up to which a wall may push */
    bool *touching;
    double *scratch;
} Dynamics;

/* It begins in the first mode. Refuses a large system, and coefficients that no double can hold, leaving nothing to
 * clear. */
bool dynamics_init(Dynamics *dynamics, const System *system, Error *error);
void dynamics_clear(Dynamics *dynamics);

/* With the weights and the equilibrium alone. */
void dynamics_init_bare(Dynamics *dynamics, const System *system);

/* The error for numbers past the range of a double. Always returns false. */
bool dynamics_refuse_range(Error *error);

void dynamics_switch(Dynamics *dynamics, slong mode);

/* Whether x meets the walls and the equalities, up to rounding. */
bool dynamics_contains(const Dynamics *dynamics, const double *x);

/* Pushes x into the state space along the columns of B, which by default is the Euclidean projection. */
void dynamics_project(Dynamics *dynamics, double *x);

/* The velocity from the right at a point of the state space, and the multiplier of every row unless that is NULL. The
 * contacts and walls that push there become the current piece. Returns false if no multipliers meet the contacts. */
bool dynamics_velocity(double *velocity, double *multipliers, Dynamics *dynamics, const double *x);

/* The field with the push of the contacts, but not of the walls, by the formula of the current piece; and its Jacobian,
 * which needs a spare matrix. */
void dynamics_field(double *f, Dynamics *dynamics, const double *x);
void dynamics_jacobian(double *jacobian, double *spare, Dynamics *dynamics, const double *x);

/* The multipliers of the last field and the last reaction of the walls. */
void dynamics_multipliers(double *multipliers, const Dynamics *dynamics);

/* The size of the last field, which was at x, before its terms cancel as they do at an equilibrium. */
double dynamics_gross_speed(const Dynamics *dynamics, const double *x);

/* The same if every state were as large as the largest. It does not vanish where a term does. */
double dynamics_speed_scale(const Dynamics *dynamics, const double *x);

#endif
