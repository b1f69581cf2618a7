/* The constrained flow at one exact point. */
#ifndef CONELYAP_CONDITIONS_POINT_H
#define CONELYAP_CONDITIONS_POINT_H

#include "model/system.h"

/* The sign of (F x)_wall. */
int point_side(const System *system, slong wall, const fmpq *point);

/* The first wall that the point lies beyond, or -1 when it is in the cone. */
slong point_first_wall_crossed(const System *system, const fmpq *point);

/* Replaces f, the field at a point of the cone, by the velocity there. It returns true only with a solution of the
 * complementarity problem, and false when its pivoting takes too long. */
bool point_velocity(fmpq *f, const System *system, const fmpq *point);

#endif
