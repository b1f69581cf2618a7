/* Chooses units for a stage's variables, and a pace for each mode, in which its coefficients are near 1. */
#ifndef CONELYAP_METHODS_SHAPED_UNITS_H
#define CONELYAP_METHODS_SHAPED_UNITS_H

#include "conditions/stage.h"

/* n + m units and a pace per mode, as in a View. With `pinned`, the coordinates keep the units that they have. */
void units_balance(slong *units, slong *paces, const System *system, const fmpq_mat_t axes, bool near, bool pinned);

/* Sets the coordinates' units to about where V reaches the level along their axes. */
void units_fit_level(slong *units, const Shape *function, const fmpq_mat_t axes, const fmpq_t level);

#endif
