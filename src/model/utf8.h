/* Single characters of UTF-8. */
#ifndef CONELYAP_MODEL_UTF8_H
#define CONELYAP_MODEL_UTF8_H

#include <stdbool.h>
#include <stdint.h>

/* Reads the first character of a zero-ended text. Returns its bytes, or 0 when they are not UTF-8. */
int utf8_read(uint32_t *code, const char *text);

/* Writes up to 4 bytes, and returns their end. */
char *utf8_write(char *out, uint32_t code);

/* Whether a terminal may act on the character instead of showing it. */
bool utf8_is_control(uint32_t code);

#endif
