/* Expressions with + - * / ^ ** and parentheses, multiplied out. */
#ifndef CONELYAP_INPUT_EXPRESSION_H
#define CONELYAP_INPUT_EXPRESSION_H

#include "input/quotient.h"
#include "model/text.h"

/* On failure, moves `place` from the start of the text to the fault, and leaves it to the caller to name it. */
bool expression_parse(Quotient *value, const char *text, char *const *variables, Arithmetic *arithmetic, Place *place);

/* The length of the variable name that starts the text. */
size_t expression_name_length(const char *text);

#endif
