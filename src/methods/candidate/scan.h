/* A seeded search for a state that tells against a candidate. */
#ifndef CONELYAP_METHODS_CANDIDATE_SCAN_H
#define CONELYAP_METHODS_CANDIDATE_SCAN_H

#include "methods/shaped/sketch.h"

/* What counterexample_in_state gives for the first state that it accepts; one with V' = 0 only failing any other. */
json_t *candidate_scan(const Function *function, const Sketch *sketch);

#endif
