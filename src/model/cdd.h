/* From walls to rays, by cddlib's double description method in exact arithmetic. */
#ifndef CONELYAP_MODEL_CDD_H
#define CONELYAP_MODEL_CDD_H

#include <flint/fmpq_mat.h>

#include "model/error.h"

/* Replaces `rays` by the extreme rays of {x : M x >= 0, equations x = 0}, which must hold no line. */
bool cdd_extreme_rays(fmpq_mat_t rays, const fmpz_mat_t M, const fmpz_mat_t equations, Error *error);

#endif
