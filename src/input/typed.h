/* Text as people save and paste it. The caller frees each text that these return. */
#ifndef CONELYAP_INPUT_TYPED_H
#define CONELYAP_INPUT_TYPED_H

#include "model/text.h"

/* Turns UTF-8, UTF-16, UTF-32 or Latin-1 with any line ends into UTF-8 with '\n' and ordinary spaces. */
char *text_clean(const char *bytes, size_t size, const char *origin, Error *error);

/* The same for bytes that a zero follows. It takes them over, and spares plain ASCII the copy. */
char *text_adopt(char *bytes, size_t size, const char *origin, Error *error);

/* Whether text_clean takes some of the bytes as Latin-1. A zero follows them. */
bool text_is_latin(const char *bytes, size_t size);

/* A copy with typeset minus signs, times signs, quotes, powers and indices in ASCII. */
char *text_plain(const char *text);

/* How many more '(' than ')' it has. */
long text_open_parentheses(const char *text);

/* The first of the signs that is outside parentheses, or the end of the text. */
const char *text_find_outside(const char *text, const char *signs);

#define MAY_BE_DECIMAL_COMMA "this may be a decimal comma; write decimals with a point, or a space after the comma"
#define NO_MATRIX_ARITHMETIC                                                                                           \
    "arithmetic on a whole matrix, such as a factor, a transpose or eye(n), is not read; write out its entries"

static inline const char *text_skip_spaces(const char *text)
{
    while (*text == ' ' || *text == '\t' || *text == '\r' || *text == '\n')
        text++;
    return text;
}

#endif
