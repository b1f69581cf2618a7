/* The exact checker. Every verdict but `unknown` passes through here. */
#ifndef CONELYAP_PROOF_CHECKER_H
#define CONELYAP_PROOF_CHECKER_H

#include "proof/forms.h"

/* A certificate is a JSON object with "verdict" and the keys that prove it:
 *
 *   stable           "scope", "lyapunov" and "proof"
 *   unstable         "witness", and "proof" when the witness is a function
 *   not-attractive   "witness"
 *
 * A result is a certificate with more keys, so it can be passed as it is. The error is ERROR_REJECTED for a
 * certificate that proves nothing, and ERROR_INPUT for one past a stated limit. */
bool checker_accepts(const json_t *certificate, const System *system, Error *error);

#endif
