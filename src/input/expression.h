/* Expressions with + - * / ^, parentheses, min, max, abs and sat, multiplied out. */
#ifndef CONELYAP_INPUT_EXPRESSION_H
#define CONELYAP_INPUT_EXPRESSION_H

#include "input/scope.h"
#include "input/typed.h"

/* `value` is zero before. On failure, moves `place` from the start of the text to the fault, and leaves it to the
 * caller to name it. */
bool expression_parse(Quotient *value, const char *text, Scope *scope, Place *place);

/* The same in a scope without states or symbols. */
bool expression_constant(fmpq_t value, const char *text, Scope *scope, Place *place);

#endif
