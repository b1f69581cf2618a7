/* What a function in a result says beside its terms. Readers believe these keys, so each is checked or refused. */
#ifndef CONELYAP_PROOF_CLAIMS_H
#define CONELYAP_PROOF_CLAIMS_H

#include "model/function.h"

/* Refuses a key of V, or of an instability function, that only another kind of proof would check. */
bool claims_fit_proof(const json_t *certificate, Error *error);

/* Checks the flag and the direction of a "spectrum", which may be NULL. `quadratic` is NULL unless V is a quadratic
 * form. The eigenvalues are for people. */
bool claims_check_spectrum(const json_t *spectrum, const Function *quadratic, const System *system, Error *error);

#endif
