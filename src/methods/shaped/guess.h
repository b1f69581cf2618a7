/* Guesses the exact number behind an entry of a kernel that the solver has found roughly. */
#ifndef CONELYAP_METHODS_SHAPED_GUESS_H
#define CONELYAP_METHODS_SHAPED_GUESS_H

#include "conditions/stage.h"

/* A short fraction, or failing that a ratio of the stage's coefficients, or a longer fraction. Returns whether it is
 * the first of these, which is seldom wrong. */
bool guess_number(fmpq *number, double x, const Stage *stage);

#endif
