/* The checkpoint folder: checkpoint.json names the system, and each finished node has a file of its own. Every file
 * is written by rename, so a kill or a full disk harms none, and a damaged one costs one node. */
#ifndef CONELYAP_SEARCH_JOURNAL_H
#define CONELYAP_SEARCH_JOURNAL_H

#include "search/lattice.h"

/* Creates the folder of the settings, or makes sure that it is of this system. */
bool journal_open(const Lattice *lattice, Error *error);

/* The same for a map or a rate, whose keys the header gets. It keeps its steps in the file of this name. */
bool journal_open_for(const char *folder, const json_t *subject, Error *error);
#define JOURNAL_STEPS "steps.jsonl"

/* The entry has its outcome. The certificate may be NULL. */
bool journal_save(const Lattice *lattice, const Entry *entry, json_t *certificate, Error *error);

typedef enum { JOURNAL_ABSENT, JOURNAL_FOUND, JOURNAL_DAMAGED } JournalFinding;

/* Fills in the entry's outcome, with a certificate that the checker has accepted anew. A record that these settings
 * could improve on counts as absent. For a damaged one, `error` says what is wrong. */
JournalFinding journal_load(const Lattice *lattice, Entry *entry, Error *error);

#endif
