/* A seeded search for a point against a candidate, on faces of every dimension, which lists no faces. */
#ifndef CONELYAP_METHODS_CANDIDATE_SAMPLER_H
#define CONELYAP_METHODS_CANDIDATE_SAMPLER_H

#include "methods/node.h"

#include "model/function.h"

/* What counterexample_at gives for the first point that it accepts, or NULL. Not collective. */
json_t *sampler_refute(const Function *function, const Group *group);

#endif
