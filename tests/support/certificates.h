/* Certificates written by hand, and what the checker says to them. */
#ifndef CONELYAP_TESTS_CERTIFICATES_H
#define CONELYAP_TESTS_CERTIFICATES_H

#include "support/testing.h"

/* JSON with single quotes. */
json_t *test_json(const char *text);

/* The checker's message, which is empty if it accepts. It lasts until the next call. */
const char *checker_says(const char *system, const char *certificate);

#endif
