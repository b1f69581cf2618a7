/* The trees of all the conditions that a rank owns. */
#ifndef CONELYAP_METHODS_LP_FOREST_H
#define CONELYAP_METHODS_LP_FOREST_H

#include "methods/task.h"

#include "methods/lp/rows.h"
#include "methods/lp/walk.h"

typedef struct {
    Task *task;
    Layout *layouts;
    RowMaker *makers; /* per owned condition, as are the trees */
    Tree *trees;
} Forest;

typedef enum {
    FOREST_CLOSED,
    FOREST_VIOLATED,  /* some tree found a point that fails its condition */
    FOREST_OPEN,      /* no such point, but cells that are open at the depth limit */
    FOREST_ABANDONED, /* the outcome says why */
} ForestState;

PetscErrorCode forest_init(Forest *forest, Task *task);
void forest_clear(Forest *forest);

/* Grows the trees for the function, each up to `most_cells`. Collective. */
PetscErrorCode forest_grow(Forest *forest, const Function *function, double most_cells, ForestState *state);

/* Offers the function and its closed trees to the checker. Collective. */
PetscErrorCode forest_certify(Forest *forest, const Function *function);

#endif
