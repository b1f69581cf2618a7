/* The multipliers at a given point, found in exact arithmetic. */
#ifndef CONELYAP_MODEL_MULTIPLIERS_H
#define CONELYAP_MODEL_MULTIPLIERS_H

#include "model/system.h"

/* The point with multipliers that hold it still in every mode, or NULL. If it can, it gives all modes the same ones.
 * Every row pushes that can. */
Equilibrium *equilibrium_at(const System *system, const fmpq *x);

/* Adds the contacts' B lambda at the point to `velocity`. False if they have no solution there, or several that push
 * in different ways. */
bool contacts_add_push(fmpq *velocity, const System *system, const fmpq *x);

/* Whether it is proved that a solution starts at every state near x*. For a semidefinite D, that takes a system without
 * walls whose contacts have multipliers at every x. docs/proofs/core.md has the reason. */
bool solutions_exist(const System *system);

#endif
