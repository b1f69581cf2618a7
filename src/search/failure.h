/* PETSc's errors as one line each, in place of its traceback. */
#ifndef CONELYAP_SEARCH_FAILURE_H
#define CONELYAP_SEARCH_FAILURE_H

#include <petscsys.h>

#include "model/error.h"

/* Pushes a handler that only remembers the cause. PetscPopErrorHandler undoes it. */
PetscErrorCode failure_capture(void);

/* Makes an ERROR_RUNTIME of a code that a call returned. */
void failure_describe(Error *error, PetscErrorCode code);

/* Whether the last error was raised on several ranks together, of which this is not the first. */
bool failure_has_another_speaker(void);

#endif
