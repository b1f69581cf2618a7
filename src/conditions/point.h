/* The constrained flow at one exact point, in the user's coordinates. None of this is for SYSTEM_LARGE. */
#ifndef CONELYAP_CONDITIONS_POINT_H
#define CONELYAP_CONDITIONS_POINT_H

#include "model/system.h"

/* The sign of (F x + c)_wall. */
int point_side(const System *system, slong wall, const fmpq *point);

/* The first wall that the point lies beyond, or -1. */
slong point_first_wall_crossed(const System *system, const fmpq *point);

/* Whether the point meets the walls and the equalities. */
bool point_is_state(const System *system, const fmpq *point);

/* Replaces f, the field at a state, by what the walls and the equalities make of it. It returns true only with a
 * solution of the complementarity problem, and false when its pivoting takes too long. */
bool point_velocity(fmpq *f, const System *system, const fmpq *point);

/* The velocity of a mode at a state, with the contacts' push too. False also where the denominator vanishes, and where
 * the contacts do not fix their push. */
bool point_motion(fmpq *velocity, const System *system, slong mode, const fmpq *point);

#endif
