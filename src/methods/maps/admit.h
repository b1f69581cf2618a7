/* Whether a family can be mapped at all. */
#ifndef CONELYAP_METHODS_MAPS_ADMIT_H
#define CONELYAP_METHODS_MAPS_ADMIT_H

#include "model/family.h"

/* Gives the hull of a typical cell, or refuses the family as ERROR_INPUT: for its kind, for an equilibrium that moves,
 * or for a denominator that vanishes in the box. */
System *admit_family(const Family *family, Error *error);

#endif
