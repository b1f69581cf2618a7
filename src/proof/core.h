/* Certificates for the core of a system, carried over to the system. docs/proofs/core.md has the argument. */
#ifndef CONELYAP_PROOF_CORE_H
#define CONELYAP_PROOF_CORE_H

#include "conditions/core.h"

/* Rewrites a certificate for the core as one for the system, which may have a smaller scope. It is still to be
 * checked. On failure it is left as it was. */
bool core_carry(json_t *certificate, const Core *core, Error *error);

/* Whether the certificate was carried over. */
bool core_is_cited(const json_t *certificate);

typedef bool ConeCheck(const json_t *certificate, const System *cone, Error *error);

/* Checks that the claim follows from the one about the core, and has `check` decide on that. */
bool core_check(const json_t *certificate, const System *system, ConeCheck *check, Error *error);

#endif
