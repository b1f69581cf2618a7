/* The search for rays of a linear system with many states. */
#ifndef CONELYAP_METHODS_MATRIX_RAYS_H
#define CONELYAP_METHODS_MATRIX_RAYS_H

#include "methods/node.h"

/* Whether the system is linear, and so large that this search goes before that for any field. */
bool matrix_rays_suit(const System *system);

/* Whether the outcome leaves that other search nothing to do, or the system is too large for it. */
bool matrix_rays_suffice(const Outcome *outcome, const System *system);

/* Sets the outcome, its trend included. A certificate has passed the checker. For a group of one. */
PetscErrorCode matrix_rays_search(const Group *group, Outcome *outcome);

/* That search is a glance, so that a stable system loses little time to it. This one is thorough. */
PetscErrorCode matrix_rays_search_again(const Group *group, Outcome *outcome);

#endif
