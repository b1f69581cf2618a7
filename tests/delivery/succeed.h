/* Shell commands that must succeed. */
#ifndef CONELYAP_TESTS_DELIVERY_SUCCEED_H
#define CONELYAP_TESTS_DELIVERY_SUCCEED_H

#include "support/testing.h"

/* Gives the standard output, or fails the test with all that was printed. */
#define succeed(...) output_of(run(__VA_ARGS__), __FILE__, __LINE__)

static inline const char *output_of(Run done, const char *file, int line)
{
    if (done.status != 0) {
        fprintf(stderr, "%s%s", done.out, done.err);
        fail_msg("%s:%d: status %d", file, line, done.status);
    }
    return done.out;
}

#endif
