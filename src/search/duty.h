/* An assignment at work, on a worker or in a lone process. */
#ifndef CONELYAP_SEARCH_DUTY_H
#define CONELYAP_SEARCH_DUTY_H

#include "search/ledger.h"

/* Has the agenda run it on its terms. On a failure the answer holds nothing. Collective. */
void duty_perform(Answer *answer, const Job *job, const Assignment *assignment, const Group *group, Error *error);

#endif
