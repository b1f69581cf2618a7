/* A result file, read but not yet checked. docs/results.md describes the format. */
#ifndef CONELYAP_PROOF_RESULT_H
#define CONELYAP_PROOF_RESULT_H

#include "model/function.h"

enum { RESULT_FORMAT = 1 };

typedef enum { VERDICT_UNKNOWN, VERDICT_STABLE, VERDICT_UNSTABLE, VERDICT_NOT_ATTRACTIVE } Verdict;

const char *verdict_name(Verdict verdict);
bool verdict_parse(Verdict *verdict, const char *name);

typedef struct {
    json_t *json;
    System *system;
    Verdict verdict;
    bool has_function; /* V of a stable verdict, or the instability function of an unstable one */
    Function function;
    bool local; /* stable on {V <= level} */
    fmpq_t level;
} Result;

/* Reads a result file; "-" is standard input. */
Result *result_read(const char *path, Error *error);

/* Takes a new reference to `json`. */
Result *result_from_json(json_t *json, Error *error);

void result_destroy(Result *result);

/* Writes a result document by rename. */
bool result_write(const char *path, const json_t *json, Error *error);

#endif
