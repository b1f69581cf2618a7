/* Whether a quadratic V of any size is positive definite, or only copositive. */
#ifndef CONELYAP_METHODS_MATRIX_FLAG_H
#define CONELYAP_METHODS_MATRIX_FLAG_H

#include <petscsys.h>

#include "proof/matrix/function.h"

/* Adds "spectrum" to `lyapunov`, unless P is too near to singular to tell. If P is definite, the identity that shows it
 * becomes the proof's "positive". Not collective. */
PetscErrorCode flag_describe(json_t *lyapunov, json_t *proof, const MatrixFunction *function, const System *system);

#endif
