/* A result file, read but not yet checked. docs/results.md describes the format. */
#ifndef CONELYAP_PROOF_RESULT_H
#define CONELYAP_PROOF_RESULT_H

#include "model/shape.h"
#include "proof/verdict.h"

enum { RESULT_FORMAT = 2 };

typedef struct {
    json_t *json;
    System *system;
    Verdict verdict;
    bool has_function; /* V or the instability function has a numerator, in x - x* */
    Function function;
    bool has_shape; /* the proof is shaped; the same function is here, even when it uses lambda */
    Shape shape;
    bool local; /* stable on {V <= level} */
    fmpq_t level;
} Result;

/* Reads a result file; "-" is standard input. */
Result *result_read(const char *path, Error *error);

/* Takes a new reference to `json`. */
Result *result_from_json(json_t *json, Error *error);

void result_destroy(Result *result);

/* The earliest format that holds all of the result, so that earlier releases read what they can. */
int result_format(const json_t *result, const System *system);

/* Writes a result document by rename. */
bool result_write(const char *path, const json_t *json, Error *error);

#endif
