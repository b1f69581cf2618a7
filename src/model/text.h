/* The encodings of Unicode, and places in a text. */
#ifndef CONELYAP_MODEL_TEXT_H
#define CONELYAP_MODEL_TEXT_H

#include <stddef.h>

#include "model/error.h"

/* Lines and columns count characters from 1. Line 0 stands for input without lines. */
typedef struct {
    const char *origin;
    long line;
    long column;
} Place;

/* The place of `position` in a text that starts at `place`. */
Place place_within(Place place, const char *text, const char *position);

/* Puts "origin:line:column: " before the message. Always returns false. */
bool place_locate(Error *error, Place place);

/* Turns UTF-16 or UTF-32 into UTF-8, and drops a byte-order mark. Other bytes stay. The caller frees the text. */
char *text_decode(const char *bytes, size_t size, const char *origin, Error *error);

/* Always returns false. */
bool text_refuse_control(unsigned code, Place place, Error *error);

#endif
