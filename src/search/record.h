/* A node and its outcome as JSON, for results and checkpoints alike. */
#ifndef CONELYAP_SEARCH_RECORD_H
#define CONELYAP_SEARCH_RECORD_H

#include "search/lattice.h"

/* An entry that is still running is recorded as stopped. */
json_t *record_create(const Entry *entry);

/* What tells the node from all others, as part of a file's name. */
void record_name(char *name, size_t size, const Node *node);

/* Fills in the outcome, the time and the ranks, if this is the record of an outcome of the entry's node. */
bool record_read(Entry *entry, const json_t *record);

/* JSON has no NaN and no infinity, so these become null. */
json_t *record_number(double value);

/* [[low, high], ...], or NULL for no box. */
json_t *record_box(const StateBox *box);

/* "" and NAN stand for what is missing. */
const char *record_text(const json_t *record, const char *key);
double record_value(const json_t *record, const char *key);

#endif
