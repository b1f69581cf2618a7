/* From a floating-point iterate to an exact identity. The margin pays for the rounding. */
#ifndef CONELYAP_METHODS_SOS_ROUND_H
#define CONELYAP_METHODS_SOS_ROUND_H

#include "conic/solver.h"

#include "methods/sos/ansatz.h"

typedef struct {
    const ConicSolver *solver;
    const Function *function; /* the exact h, which is 2^shift scale times that of the iterate, or nearly */
    double scale;
    slong shift;
    double margin; /* of the iterate */
    slong depth;
} Iterate;

/* Rounds every variable to a grid well below the margin, computes the residual exactly, and moves each of its terms
 * into the entry that is that monomial's home. The identity then holds; whether the blocks are still semidefinite is
 * for the checker to say. */
json_t *identity_round(const Ansatz *ansatz, const Iterate *iterate);

#endif
