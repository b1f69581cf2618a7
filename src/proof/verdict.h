/* What a certificate claims. */
#ifndef CONELYAP_PROOF_VERDICT_H
#define CONELYAP_PROOF_VERDICT_H

#include <flint/fmpq.h>
#include <jansson.h>

#include "model/error.h"

typedef enum { VERDICT_UNKNOWN, VERDICT_STABLE, VERDICT_UNSTABLE, VERDICT_NOT_ATTRACTIVE } Verdict;

const char *verdict_name(Verdict verdict);
bool verdict_parse(Verdict *verdict, const char *name);

/* Reads the scope of a stable certificate and, when that is local, its positive level. */
bool scope_from_json(bool *local, fmpq *level, const json_t *certificate, Error *error);

#endif
