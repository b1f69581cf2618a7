/* Proofs for a system on a cone, by a homogeneous function or a ray. They state no kind. */
#ifndef CONELYAP_PROOF_FORMS_H
#define CONELYAP_PROOF_FORMS_H

#include "model/system.h"

/* For a certificate with a verdict other than `unknown`. */
bool forms_check(const json_t *certificate, const System *system, Error *error);

/* Checks that the witness's function falls along every mode of the system, and is negative at its point. */
bool forms_check_instability_function(const json_t *certificate, const System *system, Error *error);

/* Whether fast switching follows a convex combination of the modes, so that a witness may use one. That takes a
 * continuous reflection map, for which it is enough that F B is symmetric or an H-matrix. */
bool checker_allows_blend(const System *system);

#endif
