/* The search for a point at which a given quadratic function fails. Not collective. */
#ifndef CONELYAP_METHODS_MATRIX_REFUTE_H
#define CONELYAP_METHODS_MATRIX_REFUTE_H

#include "methods/matrix/job.h"

/* An exact counterexample to the job's candidate, or NULL. It climbs from that many starts, with bounded work. */
json_t *refute_candidate(const Job *job, int first_start, int starts);

#endif
