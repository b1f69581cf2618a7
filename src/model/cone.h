/* Polyhedral cones in exact arithmetic. */
#ifndef CONELYAP_MODEL_CONE_H
#define CONELYAP_MODEL_CONE_H

#include "model/system.h"

/* K = cone(rays) + span(lines). Both are canonical, because stored proofs refer to them by position. */
typedef struct {
    fmpq_mat_t rays;  /* rows: extreme, primitive integer, orthogonal to the lines, in falling lexicographic order */
    fmpq_mat_t lines; /* rows: the reduced row echelon basis of the kernel of F, scaled to primitive integers */
} ConeGenerators;

/* Gives the system the cone F x >= 0 with the Euclidean projection. Refuses a cone without an interior. */
bool cone_set_walls(System *system, const fmpq_mat_t F, Error *error);

/* Marks the rows that are facets of F x >= 0, and gives their rank. Refuses a cone without an interior. */
bool cone_mark_facets(bool *marks, slong *rank, const fmpq_mat_t F, Error *error);

/* Like cone_set_walls, for the cone that the rows of `rays` generate. Its walls are primitive and in falling order. */
bool cone_set_rays(System *system, const fmpq_mat_t rays, Error *error);

/* Quick when the facets are independent; otherwise it enumerates, and refuses past the stated limit.
 * Nothing is left to clear on failure. */
bool cone_generators_init(ConeGenerators *generators, const System *system, Error *error);
void cone_generators_clear(ConeGenerators *generators);

#endif
