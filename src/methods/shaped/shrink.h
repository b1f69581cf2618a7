/* Facial reduction: takes out of the squares what is zero in every solution, so that the rest has an interior. */
#ifndef CONELYAP_METHODS_SHAPED_SHRINK_H
#define CONELYAP_METHODS_SHAPED_SHRINK_H

#include "methods/shaped/inequalities.h"

/* By the signs in single equations. It also drops the free columns that depend on others, and leaves all tidy. */
void shrink_by_signs(Inequalities *all);

/* A kernel may be irrational, or too long to guess. Then all members that it touches can go, which loses more. */
typedef enum { KERNELS_GUESSED, KERNELS_AVOIDED } Kernels;

typedef enum { SHRUNK_NOT, SHRUNK_SURELY, SHRUNK_DOUBTFULLY } Shrunk;

/* By the best solution, and its dual slack, where there was no interior. Both have an entry per column, and their
 * diagonals have means of about 1. */
Shrunk shrink_by_solution(Inequalities *all, const double *solution, const double *slack, Kernels kernels);

#endif
