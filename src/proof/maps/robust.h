/* Proofs of the kind "robust": every convex combination of the modes is unstable, not merely one. */
#ifndef CONELYAP_PROOF_MAPS_ROBUST_H
#define CONELYAP_PROOF_MAPS_ROBUST_H

#include "model/system.h"

bool robust_check(const json_t *certificate, const System *system, Error *error);

#endif
