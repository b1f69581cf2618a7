/* Where the state lives and rests: cone, constraints, reflection, complementarity and equilibrium. */
#ifndef CONELYAP_INPUT_SETS_H
#define CONELYAP_INPUT_SETS_H

#include "input/reader.h"

/* Values of keys; any may be NULL. */
typedef struct {
    const json_t *cone, *constraints, *reflection, *complementarity, *equilibrium;
} SetKeys;

/* Completes a system that has its fields. */
bool reader_take_set(Reader *reader, SetKeys keys);

#endif
