/* The way into the methods: one node in, one outcome out. */
#ifndef CONELYAP_METHODS_METHODS_H
#define CONELYAP_METHODS_METHODS_H

#include "methods/offer.h"

const MethodRow *method_row(Method method);

MethodFamily node_family(const Node *node);

/* Whether it seeks a V of mixed degree, and nothing but a global proof. */
bool node_seeks_global_only(const Node *node);

/* NULL for a method without variants. */
const char *node_variant_name(const Node *node);

/* Solves the node, and has the checker decide on what it finds. Collective. */
PetscErrorCode node_run(const Node *node, const Group *group, Outcome *outcome);

/* Writes the node's optimisation problem to the stream: MPS for lp, sparse SDPA otherwise. For one process. */
PetscErrorCode node_export(const Node *node, const Group *group, FILE *stream, Error *error);

#endif
