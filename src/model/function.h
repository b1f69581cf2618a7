/* A candidate Lyapunov or instability function. */
#ifndef CONELYAP_MODEL_FUNCTION_H
#define CONELYAP_MODEL_FUNCTION_H

#include "model/system.h"

/* V = h / |x|^(2r), with h homogeneous of a degree above 2r, in the system's variables. */
typedef struct {
    slong r;
    slong degree;
    fmpq_mpoly_t h;
} Function;

void function_init(Function *function, const System *system);
void function_clear(Function *function, const System *system);

/* Fails, with an error of that kind, unless h is homogeneous of the stated degree, and that is above 2r. */
bool function_check_form(const Function *function, const System *system, ErrorKind kind, Error *error);

/* {"r": 0, "degree": 2, "numerator": [...]}. Reading checks that h is homogeneous of that degree, and above 2r. */
json_t *function_to_json(const Function *function, const System *system);
bool function_from_json(Function *function, const json_t *json, const System *system, Error *error);

/* V at a point other than the origin. */
void function_evaluate(fmpq_t value, const Function *function, const fmpq *point, const System *system);

#endif
