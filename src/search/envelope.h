/* The result document round a certificate. */
#ifndef CONELYAP_SEARCH_ENVELOPE_H
#define CONELYAP_SEARCH_ENVELOPE_H

#include "model/system.h"
#include "search/teams.h"
#include "search/usage.h"

/* "format", "version", "system", an empty list of "nodes", and the keys of the certificate, whose values it shares.
 * Without a certificate the verdict is unknown. */
json_t *envelope_create(const System *system, json_t *certificate);

/* "ranks", from one usage for each, and "phases", their mean over the ranks that work on nodes. */
void envelope_add_usage(json_t *result, const Teams *teams, const Usage *usages);

/* Sets "system", and under "given" its parameters and whether its set was the default. */
void envelope_add_system(json_t *result, const System *system);

#endif
