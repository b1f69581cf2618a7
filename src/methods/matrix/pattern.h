/* Which entries of P a sparse node may use, and on which small sets of states it seeks semidefinite blocks. */
#ifndef CONELYAP_METHODS_MATRIX_PATTERN_H
#define CONELYAP_METHODS_MATRIX_PATTERN_H

#include "methods/matrix/job.h"

/* Each allows more than the one before it, at a higher price. */
typedef enum {
    PATTERN_DIAGONAL,   /* P is diagonal, and the blocks lie on the cliques of A */
    PATTERN_STRONG,     /* P has the pattern of the large entries of A */
    PATTERN_NEIGHBOURS, /* P is diagonal, and the blocks lie on overlapping neighbourhoods */
    PATTERN_FULL,       /* P has the pattern of A */
    PATTERN_WIDE,       /* and here that of A^2 */
    PATTERN_COUNT,
} PatternKind;

typedef struct {
    Csr function;    /* each row is a set of states, on which P has a block */
    Csr decrease;    /* the same for V' */
    PetscInt *place; /* of each state, in an order that keeps neighbours together */
} Pattern;

/* False, with the job concluded and nothing to clear, if the pattern is too dense or repeats an earlier one. For a
 * candidate, the kinds only differ in their blocks. */
bool pattern_init(Pattern *pattern, const Job *job, PatternKind kind);
void pattern_clear(Pattern *pattern);

/* Gives V' a block on the neighbourhood of each strained state. An entry of A that happens to be 0 splits the cliques
 * around it, and this joins them again. False, with nothing changed, if many states are strained or no block fits. */
bool pattern_widen(Pattern *pattern, const bool *strained);

#endif
