/* Facial reduction: takes out of the squares what is zero in every solution, so that the rest has an interior. */
#ifndef CONELYAP_METHODS_SHAPED_SHRINK_H
#define CONELYAP_METHODS_SHAPED_SHRINK_H

#include "methods/shaped/inequalities.h"

/* By the signs in single equations. It also drops the free columns that depend on others, and leaves all tidy. */
void shrink_by_signs(Inequalities *all);

/* By the best solution, and its dual slack, where there was no interior. Both have an entry per column, and their
 * diagonals have means of about 1. Returns whether anything went. */
bool shrink_by_solution(Inequalities *all, const double *solution, const double *slack);

#endif
