/* Oblique reflection. The velocity exists and is unique when F B is a P-matrix: all its principal minors are positive.
 */
#ifndef CONELYAP_MODEL_REFLECTION_H
#define CONELYAP_MODEL_REFLECTION_H

#include "model/minors.h"
#include "model/system.h"

/* Gives the walls the reflection B, with a column for each. Refuses it unless their coupling is proved a P-matrix. */
bool reflection_set(System *system, const fmpq_mat_t B, Error *error);

/* The walls' block of F P B, where P projects along the normals of the equalities: how a push at one wall moves the
 * state from another. */
void reflection_init_coupling(fmpq_mat_t coupling, const System *system, const fmpq_mat_t B);

#endif
