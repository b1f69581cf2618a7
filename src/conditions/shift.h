/* Systems that tell of the rate of decay of a system on a cone. */
#ifndef CONELYAP_CONDITIONS_SHIFT_H
#define CONELYAP_CONDITIONS_SHIFT_H

#include "model/system.h"

/* A copy with the fields f + s x. No wall resists x, so its velocities are v + s x, with the same multipliers. */
System *shift_fields(const System *system, const fmpq_t s);

/* The same for the terms of degree 1 alone. */
System *shift_linear_part(const System *system, const fmpq_t s);

/* x' = -x on the system's cone. Its Lyapunov functions are the forms that are positive there. */
System *shift_contraction(const System *system);

#endif
