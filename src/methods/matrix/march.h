/* Simulation of a linear system of any size, for the rate and the direction in which it ends up. Not collective. */
#ifndef CONELYAP_METHODS_MATRIX_MARCH_H
#define CONELYAP_METHODS_MATRIX_MARCH_H

#include "methods/matrix/job.h"

/* The first starts are only a glance. The later ones go on until any growth must have shown. */
enum { MARCH_GLANCES = 2, MARCH_STARTS = 8 };

/* All in balanced units. */
typedef struct {
    double *x;     /* of length 1, and followed by lambda */
    double rate;   /* of growth, over the last stretch */
    double wobble; /* how far the velocity is from rate x, relative to the fastest motion */
} March;

/* Follows the job's first mode from the start with that number, with bounded work. `x` has room for n + m. */
void march_run(March *march, const Job *job, int start);

/* Goes on for a long time from a ray that lacks its smallest states, so that those find their values too. */
void march_settle(March *march, const Job *job);

/* Sets the job's anchor and its one mode, to where the growth is fastest. Collective. */
PetscErrorCode march_find_anchor(Job *job);

#endif
