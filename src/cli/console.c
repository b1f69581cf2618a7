#include "cli/console.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "report/text_safe.h"

void console_flush(Error *error)
{
    if ((fflush(stdout) != 0 || ferror(stdout)) && !error->kind)
        error_set(error, ERROR_RUNTIME, "cannot write to standard output: %s", strerror(errno));
}

void console_print_error(const Error *error)
{
    if (error->kind && error->message[0])
        console_note(error->message);
}

void console_note(const char *text)
{
    char line[2048];
    snprintf(line, sizeof line, "conelyap: %s", text);
    text_make_safe(line);
    fprintf(stderr, "%s\n", line);
}
