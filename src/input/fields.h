/* The dynamics: the keys A, b, f, modes and variables. */
#ifndef CONELYAP_INPUT_FIELDS_H
#define CONELYAP_INPUT_FIELDS_H

#include "input/reader.h"

/* Values of keys; any may be NULL. */
typedef struct {
    const json_t *A, *b, *f;
} FieldKeys;

/* Creates the system. What min, max, abs and sat add to its fields is left in the reader's `pushes`. */
bool reader_take_fields(Reader *reader, FieldKeys top, const json_t *modes, const json_t *variables);

#endif
