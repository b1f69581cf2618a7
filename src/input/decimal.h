/* Numbers as people type them and as programs save them. */
#ifndef CONELYAP_INPUT_DECIMAL_H
#define CONELYAP_INPUT_DECIMAL_H

#include "model/number.h"

/* Reads "-12", "0.25", "1e-3" or Fortran's "1.0D+00" from exactly `length` bytes, if the number's numerator and
 * denominator each fit a word. It is quick, and says nothing: other texts go to decimal_parse. */
bool decimal_parse_short(fmpq_t value, const char *text, size_t length);

/* Reads those at any length, and quotients such as "-24/25", with spaces and typeset signs. */
bool decimal_parse(fmpq_t value, const char *text, Error *error);

/* The shortest decimal that rounds to the finite x, so that 0.1 is 1/10 as it would be in a text file. With `single`,
 * x is a float. */
void decimal_set_double(fmpq_t value, double x, bool single);

#endif
