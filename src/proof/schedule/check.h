/* Proofs of the kind "schedule", by a cycle of modes that grows. docs/proofs/schedules.md has the argument and the
 * format. */
#ifndef CONELYAP_PROOF_SCHEDULE_CHECK_H
#define CONELYAP_PROOF_SCHEDULE_CHECK_H

#include "model/system.h"

bool schedule_check(const json_t *certificate, const System *system, Error *error);

#endif
