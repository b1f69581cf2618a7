/* Between the public API and the inside. A conelyap_system is a System, and a conelyap_result is a Result. */
#ifndef CONELYAP_INPUT_API_H
#define CONELYAP_INPUT_API_H

#include "conelyap/checker.h"
#include "model/error.h"

/* Passes on `cause` unless `ok`. */
conelyap_status api_status(bool ok, const Error *cause, conelyap_error *error);

#endif
