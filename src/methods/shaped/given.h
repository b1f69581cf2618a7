/* Proofs for a function that is given. All are for one rank. */
#ifndef CONELYAP_METHODS_SHAPED_GIVEN_H
#define CONELYAP_METHODS_SHAPED_GIVEN_H

#include "methods/shaped/sketch.h"

/* Each adds its identities to the sketch, for the whole state space or up to its level. */
PetscErrorCode given_prove_denominators(Sketch *sketch, bool *proved);
PetscErrorCode given_prove_all(Sketch *sketch, bool may_be_weak, bool *proved);

/* How a level is sought. Each step from the start is the square of the one before, and then bisection follows. */
typedef struct {
    double first_step; /* a factor above 1 */
    double tolerance;  /* likewise */
    int tries;
    bool may_rise;
    bool may_be_weak;
} LevelSearch;

/* Proves stability on {V <= level}, for the largest level that it finds. The outcome is PROVED, with a checked
 * certificate, or else says why not. It must not hold a certificate before. */
PetscErrorCode given_search_level(Outcome *outcome, const Group *group, const Shape *function, const fmpq_t start,
                                  int depth, LevelSearch search);

/* The same for a level that is thought to hold, or nearly so. V is a polynomial in x - x*, and must be positive and
 * radially unbounded on the whole state space. Each step of depth adds 2 to the degrees of the identities. */
PetscErrorCode shaped_prove_region(Outcome *outcome, const Group *group, const Shape *function, const fmpq_t level,
                                   int depth);

/* About the size of V at half a unit from x*. */
void level_at_unit(fmpq_t level, const Sketch *sketch);

/* Whether the first certificate is for a higher level than the second, and both are local. */
bool level_is_higher(const json_t *first, const json_t *second);

/* Rounds a positive level down to so many decimal digits. */
void level_shorten(fmpq_t level, int digits);

#endif
