/* What floating point expects of a system on a cone, from the rays and the flow of its lowest-degree part. */
#ifndef CONELYAP_METHODS_MAPS_PROSPECT_H
#define CONELYAP_METHODS_MAPS_PROSPECT_H

#include "methods/node.h"

typedef struct {
    Trend trend;
    bool rests;    /* nothing grows, and there seems to be a ray of equilibria */
    double growth; /* the fastest rate seen, in the system's time */
    double speed;  /* the inverse of the flow's time scale */
} Prospect;

/* Tries the modes and some blends. `weights` gets those of the fastest, and may be NULL. */
Prospect prospect_of(fmpq *weights, const System *system, const Group *group);

/* Under the worst switching that is found, also with contacts at the equilibrium. It is coarser than the others. */
Trend prospect_of_switching(const System *system);

/* The first for linear fields, with care for the value of the growth and not only for its sign. */
Prospect prospect_of_rate(const System *system, const Group *group);

#endif
