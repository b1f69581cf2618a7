/* What a command printed. */
#ifndef CONELYAP_TESTS_SUPPORT_OUTPUT_H
#define CONELYAP_TESTS_SUPPORT_OUTPUT_H

#include "support/testing.h"

/* Runs a command as `run` does. Gives its standard output, or fails the test with all that it printed. */
#define succeed(...) output_of(run(__VA_ARGS__), __FILE__, __LINE__)
const char *output_of(Run done, const char *file, int line);

/* The number that follows the label's first occurrence. Fails the test if the label is not there. */
double number_after(const char *text, const char *label);

#endif
