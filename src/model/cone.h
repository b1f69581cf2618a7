/* Polyhedral cones in exact arithmetic. */
#ifndef CONELYAP_MODEL_CONE_H
#define CONELYAP_MODEL_CONE_H

#include "model/system.h"

/* K = cone(rays) + span(lines). Both are canonical, because stored proofs refer to them by position. */
typedef struct {
    fmpq_mat_t rays;  /* rows: extreme, primitive integer, orthogonal to the lines, in falling lexicographic order */
    fmpq_mat_t lines; /* rows: the reduced row echelon basis of the kernel of F, scaled to primitive integers */
} ConeGenerators;

/* Quick when the facets are independent; otherwise it enumerates, and refuses past the stated limit.
 * Nothing is left to clear on failure. */
bool cone_generators_init(ConeGenerators *generators, const System *system, Error *error);
void cone_generators_clear(ConeGenerators *generators);

#endif
