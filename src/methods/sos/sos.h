/* Sums of squares, on the conditions by faces (sos) and on the lifted ones alike. */
#ifndef CONELYAP_METHODS_SOS_SOS_H
#define CONELYAP_METHODS_SOS_SOS_H

#include "methods/task.h"

/* Collective. */
PetscErrorCode sos_solve(Task *task);

/* As sparse SDPA. For one process. When it is not written, the outcome says why. */
PetscErrorCode sos_export(Task *task, FILE *stream, bool *written);

#endif
