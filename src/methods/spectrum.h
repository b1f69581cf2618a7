/* The spectrum of a quadratic V, by SLEPc. */
#ifndef CONELYAP_METHODS_SPECTRUM_H
#define CONELYAP_METHODS_SPECTRUM_H

#include <petscsys.h>

#include "model/function.h"

/* For r = 0 and degree 2: {"eigenvalues": [rising], "positive_definite": bool}. The flag is decided exactly. When it
 * is false, "direction" is an exact nonzero vector with V <= 0, which lies outside the cone if V is copositive.
 * Not collective. */
PetscErrorCode spectrum_describe(json_t **spectrum, const Function *function, const System *system);

#endif
