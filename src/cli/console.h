/* The program's last words on its standard streams. */
#ifndef CONELYAP_CLI_CONSOLE_H
#define CONELYAP_CLI_CONSOLE_H

#include "model/error.h"

/* Sets an error, unless there is one, if standard output could not be written. */
void console_flush(Error *error);

/* Prints nothing for ERROR_NONE or an empty message. */
void console_print_error(const Error *error);

#endif
