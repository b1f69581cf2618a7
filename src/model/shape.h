/* A function of any shape: a polynomial of mixed degree in x - x*, and perhaps in the contacts' lambda - lambda*. */
#ifndef CONELYAP_MODEL_SHAPE_H
#define CONELYAP_MODEL_SHAPE_H

#include "model/function.h"

typedef struct {
    const System *system;
    fmpq_mpoly_ctx_t ctx; /* n + m variables: the states, then a multiplier for each row */
    fmpq_mpoly_t p;
} Shape;

void shape_init(Shape *shape, const System *system);
void shape_clear(Shape *shape);

/* From a polynomial in the system's variables, which stand for x - x*. */
void shape_set_states(Shape *shape, const fmpq_mpoly_t p);

bool shape_uses_lambda(const Shape *shape);

/* Whether it is homogeneous of degree 2, in the states alone. */
bool shape_is_quadratic_form(const Shape *shape);

/* For a shape that does not use lambda. The function's h then has mixed degree. */
void shape_get_function(Function *function, const Shape *shape);

/* {"r": 0, "degree": 4, "numerator": [...]}, or with lambda {"degree": 2, "polynomial": [...]}. Reading checks that
 * it vanishes at the equilibrium, and that each lambda in it is a function of x. */
json_t *shape_to_json(const Shape *shape);
bool shape_from_json(Shape *shape, const json_t *json, Error *error);

#endif
