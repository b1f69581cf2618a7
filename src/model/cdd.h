/* cddlib in exact arithmetic: from walls to rays, and linear programs. */
#ifndef CONELYAP_MODEL_CDD_H
#define CONELYAP_MODEL_CDD_H

#include <flint/fmpq_mat.h>

#include "model/error.h"

/* Replaces `rays` by the extreme rays of {x : M x >= 0, equations x = 0}, which must hold no line. */
bool cdd_extreme_rays(fmpq_mat_t rays, const fmpz_mat_t M, const fmpz_mat_t equations, Error *error);

/* Maximises t <= 1 such that a y + b >= t for each row [a | b], and writes (y, t) to `point`. It marks the rows of a
 * positive combination that bounds t. */
bool cdd_deepest_point(fmpq *point, bool *binding, const fmpq_mat_t rows);

#endif
