/* Systems and functions as people type them. */
#ifndef CONELYAP_INPUT_READ_H
#define CONELYAP_INPUT_READ_H

#include "model/function.h"

/* Reads a system file; "-" is standard input. */
System *system_read(const char *path, Error *error);

/* The same with other values for its parameters. `overrides` is NULL, or a list that ends with NULL, of texts like
 * "k=3" or "R=1e3,C=1/R". The last value for a name counts. */
System *system_read_with(const char *path, const char *const *overrides, Error *error);

/* Reads the text of a system file. `origin` names it in messages. It cannot refer to matrix files. */
System *system_parse(const char *text, const char *origin, Error *error);

/* Reads "x1^2 + x1*x2" or "(x1^4 + x2^4)/(x1^2 + x2^2)". */
bool function_parse(Function *function, const char *text, const System *system, Error *error);

#endif
