/* A primal-dual interior-point method that seeks definite blocks with A(X) = b, and ends as soon as it has them. The
 * sparse Newton matrix and its factor are spread over all ranks. Every call is collective. */
#ifndef CONELYAP_CONIC_CENTRE_H
#define CONELYAP_CONIC_CENTRE_H

#include "conic/blocks.h"
#include "conic/mumps.h"

typedef struct Centre Centre;

typedef enum {
    CENTRE_RUNNING,
    CENTRE_INSIDE,    /* the point is definite, and meets the equations; further steps centre it */
    CENTRE_OUTSIDE,   /* there is no such point, or none that doubles can tell */
    CENTRE_TOO_LARGE, /* for the memory */
    CENTRE_STALLED,
} CentreStatus;

/* The same on every rank, but for the seconds. */
typedef struct {
    CentreStatus status;
    int iterations;
    double margin_bound; /* about the most that the least eigenvalue of a solution can be, where the others are 1 */
    double outside;      /* the blocks that a whole step would leave indefinite */
    bool stuck;          /* they have stopped growing fewer */
    double bytes;        /* that the fullest rank needs, as far as known */
    double assembly_seconds, factorisation_seconds, other_seconds;
} CentreProgress;

/* The problem must outlive the solver. */
PetscErrorCode centre_create(const BlockProblem *problem, double memory_limit, Centre **centre);
PetscErrorCode centre_destroy(Centre **centre);

PetscErrorCode centre_step(Centre *centre, CentreProgress *progress);

/* This rank's variables. Not collective. */
const double *centre_point(const Centre *centre);

/* The same of Z, which starts as the identity and grows in the blocks that have no room. */
const double *centre_dual(const Centre *centre);

/* What the last factorisation cost. */
PetscErrorCode centre_measure(const Centre *centre, MumpsCost *cost);

#endif
