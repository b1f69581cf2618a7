/* Proofs of the kind "segment": equilibria that fill a segment from x*. They serve where contacts leave a system
 * without a core. docs/proofs/core.md has the argument and the format. */
#ifndef CONELYAP_PROOF_CORE_SEGMENT_H
#define CONELYAP_PROOF_CORE_SEGMENT_H

#include "model/system.h"

/* Whether the system has one affine mode, contacts, and an exact equilibrium. */
bool segment_applies(const System *system);

/* Whether the segment from x* to x* + z is shown to consist of equilibria. */
bool segment_rests(const System *system, const fmpq *z);

bool segment_check(const json_t *certificate, const System *system, Error *error);

#endif
