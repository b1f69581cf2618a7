/* A quick simulation of the normalised flow of the lowest-degree part, which says whether and where it grows. */
#ifndef CONELYAP_FLOW_GROWTH_H
#define CONELYAP_FLOW_GROWTH_H

#include "flow/trend.h"
#include "model/system.h"

/* Follows a few seeded trajectories of each mode, and of some convex combinations of modes. For the one that grows
 * fastest, or decays slowest, it gives the exact weights (one per mode, sum 1) and its last point (n entries,
 * unit length). Deterministic, and not collective. */
Trend growth_survey(fmpq *weights, double *point, const System *system);

#endif
