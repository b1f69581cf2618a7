/* The "proof" of a result: one tree or one identity for each condition of the lowest-degree part. */
#ifndef CONELYAP_PROOF_EVIDENCE_H
#define CONELYAP_PROOF_EVIDENCE_H

#include "conditions/list.h"

typedef struct {
    Frame frame;
    ConditionList conditions; /* rebuilt from the system; it points at `frame`, so an Evidence must not move */
    const json_t *trees;      /* exactly one of these two is an array, with an entry for each condition */
    const json_t *identities;
    slong depth; /* of the identities' multiplier */
} Evidence;

/* Nothing is left to clear on failure. */
bool evidence_init(Evidence *evidence, const json_t *proof, const System *system, bool positivity, Error *error);
void evidence_clear(Evidence *evidence);

bool evidence_check(const Evidence *evidence, const Function *function, Error *error);

#endif
