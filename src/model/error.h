/* How a fallible call says what went wrong: it returns false or NULL and fills an Error. */
#ifndef CONELYAP_MODEL_ERROR_H
#define CONELYAP_MODEL_ERROR_H

#include <stdbool.h>

/* The values are the program's exit statuses. */
typedef enum {
    ERROR_NONE = 0,
    ERROR_REJECTED = 1, /* a proof, a candidate or an expectation does not hold */
    ERROR_INPUT = 2,    /* bad input or usage */
    ERROR_RUNTIME = 3,
} ErrorKind;

typedef struct {
    ErrorKind kind;
    char message[1024];
} Error;

/* Always returns false, so that a caller can write `return error_set(...)`. */
bool error_set(Error *error, ErrorKind kind, const char *format, ...) __attribute__((format(printf, 3, 4)));

/* Puts "PLACE: " before the message. Always returns false. */
bool error_locate(Error *error, const char *format, ...) __attribute__((format(printf, 2, 3)));

#endif
