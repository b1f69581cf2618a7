/* Seeks the function together with its identities. The outcome says what came of it. All are for one rank. */
#ifndef CONELYAP_METHODS_SHAPED_SEEK_H
#define CONELYAP_METHODS_SHAPED_SEEK_H

#include "methods/shaped/sketch.h"

/* On the whole state space. A V that only never grows gets a second function. */
PetscErrorCode seek_global(Sketch *sketch, slong degree);

/* These two need a sketch that is `near`. */
PetscErrorCode seek_local(Sketch *sketch, slong degree);
PetscErrorCode seek_instability(Sketch *sketch, slong degree, slong mode);

#endif
