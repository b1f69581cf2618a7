/* The lifted condition: lambda stays a variable, so that one condition covers all faces. Its guards are the facets
 * that did not become variables, and they are not strict. */
#ifndef CONELYAP_CONDITIONS_LIFTED_H
#define CONELYAP_CONDITIONS_LIFTED_H

#include "conditions/condition.h"
#include "conditions/frame.h"

/* Each has a multiplier. */
slong facet_count(const System *system);

/* Decrease along the field, or the positivity of h when `field` is NULL. */
void lifted_condition_init(Condition *condition, const System *system, const Mode *field, const Frame *frame);

#endif
