/* Copies a problem's data into the numbering of a front. Nothing here is collective. */
#ifndef CONELYAP_CONIC_GATHER_H
#define CONELYAP_CONIC_GATHER_H

#include "conic/front.h"

/* In place of the place of an unknown in the reduced system: a front eliminates it. */
enum { ELIMINATED = -1 };

/* A cone is a scalar or a block. The blocks are numbered after the scalars. */
typedef struct {
    PetscInt first, end;
} Range;

/* The cone's variables, and its entries in the problem's columns. */
Range cone_variables(const ConicProblem *problem, PetscInt cone);
Range cone_entries(const ConicProblem *problem, PetscInt cone);

typedef struct {
    const ConicProblem *problem;
    const PetscInt *places;
    Columns free_by_row; /* B' */
    PetscInt *positions; /* of each unknown in the front at hand, or -1 */
    PetscInt *found, *keys;
} Gatherer;

PetscErrorCode gatherer_init(Gatherer *gatherer, const ConicProblem *problem, const PetscInt *places);
PetscErrorCode gatherer_clear(Gatherer *gatherer);

/* The front of these cones, for this rank alone. Its pivots are their eliminated rows. */
PetscErrorCode gather_front(Gatherer *gatherer, PetscInt count, const PetscInt cones[], Front *front);

/* The one front of a linear program without private rows. It borrows the columns, which may be very many. */
PetscErrorCode gather_whole_problem(const ConicProblem *problem, Front *front);

#endif
