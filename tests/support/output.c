#include "support/output.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

const char *output_of(Run done, const char *file, int line)
{
    if (done.status != 0) {
        fprintf(stderr, "%s%s", done.out, done.err);
        fail_msg("%s:%d: status %d", file, line, done.status);
    }
    return done.out;
}

double number_after(const char *text, const char *label)
{
    assert_contains(text, label);
    return strtod(strstr(text, label) + strlen(label), NULL);
}
