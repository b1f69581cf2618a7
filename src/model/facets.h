/* Which walls of a cone are facets. */
#ifndef CONELYAP_MODEL_FACETS_H
#define CONELYAP_MODEL_FACETS_H

#include <flint/fmpz_mat.h>

#include "model/error.h"

/* Says for each wall whether a point violates it alone, and gives their rank.
 * No wall is zero, or a positive multiple of another. Refuses a cone without an interior. */
bool facets_find(bool *is_facet, slong *rank, const fmpz_mat_t walls, Error *error);

#endif
