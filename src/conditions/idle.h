/* Walls that the field never presses against, as in populations and reactions. */
#ifndef CONELYAP_CONDITIONS_IDLE_H
#define CONELYAP_CONDITIONS_IDLE_H

#include "model/system.h"

/* Whether the row is a wall x_k >= 0, no other force moves x_k, and the mode's f_k has no term that can be negative on
 * the wall. Its multiplier is then zero wherever the denominator is positive, since lambda (f_k + b lambda) = 0.
 * A wall through an irrational x* does not count. */
bool wall_is_idle(const System *system, slong mode, slong row);

#endif
