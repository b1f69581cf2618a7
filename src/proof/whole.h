/* Every claim of a result: what `verify` checks. */
#ifndef CONELYAP_PROOF_WHOLE_H
#define CONELYAP_PROOF_WHOLE_H

#include "proof/result.h"

/* Its verdict, or its map or rate, and what it says of a candidate. True where it claims nothing. */
bool whole_result_check(const Result *result, Error *error);

#endif
