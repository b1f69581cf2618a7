/* Finishes the proof for a V that never grows, by a second function that falls where V does not. */
#ifndef CONELYAP_METHODS_SHAPED_SECOND_H
#define CONELYAP_METHODS_SHAPED_SECOND_H

#include "methods/shaped/sketch.h"

/* Finds one if the sketch is weak, and then submits the claim of stability to the checker. */
PetscErrorCode second_finish(Sketch *sketch);

#endif
