/* The key f: bare right sides, or equations such as "x' = y" and "dy/dt = -x", which name the states. */
#ifndef CONELYAP_INPUT_EQUATIONS_H
#define CONELYAP_INPUT_EQUATIONS_H

#include "input/reader.h"

typedef struct {
    char *state; /* NULL without a left side */
    char *text;  /* the right side */
    Place place;
} Equation;

typedef struct {
    slong count;
    Equation *items;
} Equations;

/* Whether the text starts with a derivative and "=". */
bool equations_detect(const char *text);

/* `equations` starts as {0}. Clear it in either case. */
bool equations_read(Equations *equations, Reader *reader, const json_t *f);
void equations_clear(Equations *equations);

/* The states in the order of their equations, but x1, x2, ... in that of their numbers; NULL without left sides. */
json_t *equations_names(const Equations *equations);

/* Puts them in the order of the system's variables, which are as many. */
bool equations_sort(Equations *equations, Reader *reader, const json_t *f);

#endif
