/* The methods for linear systems with many states, as rows of the lattice. docs/large.md describes them. */
#ifndef CONELYAP_METHODS_MATRIX_ROWS_H
#define CONELYAP_METHODS_MATRIX_ROWS_H

#include <stdio.h>

#include "methods/offer.h"

/* Up to this many states `auto` leaves a linear system to the hierarchies. */
enum { MATRIX_FEW_STATES = 12 };

extern const MethodRow direct_row, dense_row, sparse_row;

/* Whether the system is linear, with more states than that. */
bool matrix_methods_suit(const System *system);

/* Writes a node of METHOD_SPARSE in SDPA's format, or says in the outcome why not. For a group of one. */
PetscErrorCode matrix_export(const Node *node, const Group *group, FILE *stream, Outcome *outcome, bool *written);

#endif
