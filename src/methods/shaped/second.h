/* Finishes the proof for a V that never grows, by a second function that falls where V does not. */
#ifndef CONELYAP_METHODS_SHAPED_SECOND_H
#define CONELYAP_METHODS_SHAPED_SECOND_H

#include "methods/shaped/sketch.h"

/* Does nothing, and succeeds, unless the sketch is weak. */
PetscErrorCode second_find(Sketch *sketch, bool *found);

#endif
