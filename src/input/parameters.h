/* The key `parameters`, and what the command line does to it. */
#ifndef CONELYAP_INPUT_PARAMETERS_H
#define CONELYAP_INPUT_PARAMETERS_H

#include "input/reader.h"

/* Gives every parameter its value. `map` may be NULL. */
bool reader_take_parameters(Reader *reader, const json_t *map);

/* {"k": "2"}, or NULL when there are none. */
json_t *parameters_to_json(const Parameters *parameters);

/* The inverse, for parameters_clear. The names point into the JSON. */
void parameters_from_json(Parameters *parameters, const json_t *json);

#endif
