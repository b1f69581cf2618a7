/* The block "candidate", which `check` adds to a result. */
#ifndef CONELYAP_PROOF_CANDIDATE_H
#define CONELYAP_PROOF_CANDIDATE_H

#include "proof/result.h"

/* Checks all that the block says, beside the result's own certificate. True without a block. */
bool candidate_check(const Result *result, Error *error);

/* What `verify` says of a block that it has accepted, where the verdict is unknown; or NULL. */
const char *candidate_finding(const Result *result);

#endif
