/* What `check` found, as text for a person. */
#ifndef CONELYAP_REPORT_TEXT_CANDIDATE_H
#define CONELYAP_REPORT_TEXT_CANDIDATE_H

#include <stdio.h>

#include "proof/result.h"

/* For a result with a "candidate" that this run has judged. */
void text_print_candidate(FILE *stream, const Result *result);

#endif
