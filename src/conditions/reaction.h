/* How a set I of independent walls answers a field while it holds the state. */
#ifndef CONELYAP_CONDITIONS_REACTION_H
#define CONELYAP_CONDITIONS_REACTION_H

#include "model/system.h"

/* Initialises F_I and B_I. */
void reaction_walls(fmpq_mat_t rows, fmpq_mat_t columns, const System *system, const slong *walls, slong count);

/* Sets  gain = -(rows columns)^-1 rows,  which for F_I and B_I takes f to the multipliers that keep F_I x' = 0.
 * Returns false if the product is singular. */
bool reaction_gain(fmpq_mat_t gain, const fmpq_mat_t rows, const fmpq_mat_t columns);

#endif
