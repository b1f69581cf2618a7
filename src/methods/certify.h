/* The one way to NODE_PROVED: through the exact checker. */
#ifndef CONELYAP_METHODS_CERTIFY_H
#define CONELYAP_METHODS_CERTIFY_H

#include "methods/task.h"

/* Gathers the owned conditions' trees or identities, which it takes, completes the certificate, and concludes the
 * task by what the checker says. Collective. */
PetscErrorCode certify(Task *task, const Function *function, json_t *own);

/* Keeps the outcome's certificate if the checker accepts it, and otherwise fails the outcome. Not collective. */
PetscErrorCode submit_to_checker(Outcome *outcome, const System *system);

/* Gives every rank the first rank's outcome, the certificate aside. Collective. */
PetscErrorCode share_outcome(Outcome *outcome, const Group *group);

#endif
