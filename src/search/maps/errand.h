/* A step on a cell of a map, as it travels to a group and back. Proofs travel as texts, which the first rank never has
 * to parse until the end. */
#ifndef CONELYAP_SEARCH_MAPS_ERRAND_H
#define CONELYAP_SEARCH_MAPS_ERRAND_H

#include "search/ledger.h"
#include "search/maps/grid.h"

/* The brief for a node on the span or, given its corners, for a look at it. It takes the hints, an array of texts. */
json_t *errand_brief(const Grid *grid, const Span *span, const char *corners, json_t *hints);

/* The job's subject is the grid. Collective. */
PetscErrorCode errand_run(const Job *job, const Assignment *assignment, const Group *group, Answer *answer);

/* What an answer holds. The first two are NULL if it has none. */
const char *errand_corners(const Answer *answer);
json_t *errand_proof(const Answer *answer);
Goal errand_goal(const Answer *answer);

#endif
