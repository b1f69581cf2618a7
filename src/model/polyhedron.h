/* State spaces with offsets and equalities. A row [a | b] of n + 1 entries stands for the function a x + b. */
#ifndef CONELYAP_MODEL_POLYHEDRON_H
#define CONELYAP_MODEL_POLYHEDRON_H

#include "model/system.h"

/* Gives the system the set where the `inequalities` are >= 0 and the `equalities` 0, with the Euclidean projection.
 * The equalities must be independent, and some point of theirs strictly inside every wall. */
bool polyhedron_set(System *system, const fmpq_mat_t inequalities, const fmpq_mat_t equalities, Error *error);

/* Initialises both with the system's own rows. */
void polyhedron_init_rows(fmpq_mat_t inequalities, fmpq_mat_t equalities, const System *system);

/* Whether the state space is a cone F x >= 0, without offsets or equalities. */
bool polyhedron_is_cone(const System *system);

/* The sign of a row of  normals x + offsets. */
int polyhedron_side(const fmpq_mat_t normals, const fmpq_mat_t offsets, slong row, const fmpq *x);

/* Whether the point meets the walls and the equalities. */
bool polyhedron_contains(const System *system, const fmpq *x);

#endif
