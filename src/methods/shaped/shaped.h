/* Functions of mixed degree for the whole field of the general model, as nodes of the lattice. */
#ifndef CONELYAP_METHODS_SHAPED_SHAPED_H
#define CONELYAP_METHODS_SHAPED_SHAPED_H

#include "methods/offer.h"

extern const MethodRow shaped_row;

/* What one identity of that degree costs on the system's stages. */
Estimate shaped_estimate_identity(const System *system, slong degree, bool near, bool lambda);

#endif
