/* Oblique reflection. Solutions exist and are unique when F B is a P-matrix: all its principal minors are positive. */
#ifndef CONELYAP_MODEL_REFLECTION_H
#define CONELYAP_MODEL_REFLECTION_H

#include "model/system.h"

/* Gives the system the n by m reflection B. Refuses it unless F B is proved to be a P-matrix. */
bool reflection_set(System *system, const fmpq_mat_t B, Error *error);

/* Whether the square matrix has a positive diagonal that dominates each row strictly, once its columns are
 * suitably scaled. Such an H-matrix is a P-matrix. */
bool matrix_is_h_matrix(const fmpq_mat_t matrix);

#endif
