/* Chooses the frame in which a system's conditions are well scaled. */
#ifndef CONELYAP_METHODS_BALANCE_H
#define CONELYAP_METHODS_BALANCE_H

#include "conditions/frame.h"

/* Initialises the frame. The greatest unit is 0, so that h has whole coefficients. */
void balance_frame(Frame *frame, const System *system);

#endif
