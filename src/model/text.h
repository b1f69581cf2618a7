/* Text as people save and paste it, and places in it. */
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

/* Turns UTF-8, UTF-16, UTF-32 or Latin-1 with any line ends into UTF-8 with '\n' and ordinary spaces.
 * A zero follows the bytes. The caller frees the text. */
char *text_decode(const char *bytes, size_t size, const char *origin, Error *error);

/* The same, but it takes over the bytes, and spares plain ASCII the copy. */
char *text_adopt(char *bytes, size_t size, const char *origin, Error *error);

/* A copy with typeset minus signs, times signs, quotes and squares in ASCII. The caller frees it. */
char *text_plain(const char *text);

const char *text_skip_spaces(const char *text);

#endif
