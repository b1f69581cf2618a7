#include "cli/console.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

void console_flush(Error *error)
{
    if ((fflush(stdout) != 0 || ferror(stdout)) && !error->kind)
        error_set(error, ERROR_RUNTIME, "cannot write to standard output: %s", strerror(errno));
}

void console_print_error(const Error *error)
{
    if (error->kind && error->message[0])
        fprintf(stderr, "conelyap: %s\n", error->message);
}
