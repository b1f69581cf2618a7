/* What is known of a function that the user brings. */
#ifndef CONELYAP_METHODS_CANDIDATE_JUDGEMENT_H
#define CONELYAP_METHODS_CANDIDATE_JUDGEMENT_H

#include "methods/node.h"

/* The caller owns the parts. In the end a certificate stands alone. */
typedef struct {
    json_t *certificate; /* accepted by the checker */
    json_t *counterexample;
    json_t *weak;     /* a checked shaped "proof" that V is positive and never grows */
    Estimate skipped; /* the quickest attempt that was left out for its size; zero for none */
} Judgement;

/* Whether the attempt fits. If not, it is noted. */
static inline bool judgement_affords(Judgement *judgement, Estimate estimate, const Group *group, double seconds)
{
    const bool fits = estimate.seconds <= seconds && estimate.bytes <= group->memory_limit;
    if (!fits && (judgement->skipped.seconds == 0 || estimate.seconds < judgement->skipped.seconds))
        judgement->skipped = estimate;
    return fits;
}

#endif
