#include "model/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "model/utf8.h"

/* Messages quote the input and end on a terminal. */
static void mask_controls(char *text)
{
    while (*text) {
        uint32_t code;
        const int length = utf8_read(&code, text);
        const int step = length ? length : 1;
        if (!length || (utf8_is_control(code) && code != '\n'))
            memset(text, '?', step);
        text += step;
    }
}

bool error_set(Error *error, ErrorKind kind, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    mask_controls(error->message);
    error->kind = kind;
    return false;
}

bool error_locate(Error *error, const char *format, ...)
{
    const Error cause = *error;
    char place[sizeof error->message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(place, sizeof place, format, arguments);
    va_end(arguments);
    return error_set(error, cause.kind, "%s: %s", place, cause.message);
}
