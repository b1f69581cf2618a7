/* Exact numbers as text and as JSON strings. */
#ifndef CONELYAP_MODEL_NUMBER_H
#define CONELYAP_MODEL_NUMBER_H

#include <flint/fmpq.h>
#include <jansson.h>

#include "model/error.h"

/* Reads "3", "-24/25", "0.1" or "1e-3", without spaces. input/decimal.h forgives more. */
bool number_parse(fmpq_t value, const char *text, Error *error);

/* Reads the unsigned decimal at the start of `text`, and moves `text` past it. */
bool number_scan(fmpq_t value, const char **text, Error *error);

/* Refuses a zero divisor, and a quotient past the limit on digits. */
bool number_divide(fmpq *value, const fmpq *divisor, Error *error);

/* Whether the integer has at most LIMIT_DIGITS digits. */
bool number_fits(const fmpz_t integer);

json_t *number_to_json(const fmpq_t value);

/* JSON numbers stand in proofs, so a malformed one is ERROR_REJECTED, and only one past a limit is ERROR_INPUT. */
bool number_from_json(fmpq *value, const json_t *json, Error *error);

/* Arrays of exactly `count` numbers. */
json_t *numbers_to_json(const fmpq *values, slong count);
bool numbers_from_json(fmpq *values, slong count, const json_t *json, Error *error);

/* The exact value of a finite double. */
void number_set_double(fmpq_t value, double x);

#endif
