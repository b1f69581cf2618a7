/* The nodes of one search: their order, what each outcome means for the rest, and the verdict. It runs nothing. */
#ifndef CONELYAP_SEARCH_LATTICE_H
#define CONELYAP_SEARCH_LATTICE_H

#include "search/entry.h"

/* The settings have their memory limit, and the size of the smallest group. Clear it even after a failure. */
bool lattice_init(Lattice *lattice, const System *system, const Settings *settings, Error *error);
void lattice_clear(Lattice *lattice);

/* Marks the next node as running. NULL when none can start now. A node that was stopped may get a second turn. */
Entry *lattice_take(Lattice *lattice);

/* What to ask of a node that was just taken, when the search has this long left, which may be infinite. */
NodeTerms lattice_terms(const Lattice *lattice, const Entry *entry, double seconds_left);

/* Takes over the outcome's certificate. Fails if two proofs contradict each other. */
bool lattice_settle(Lattice *lattice, Entry *entry, const Outcome *outcome, Error *error);

/* Whether a node that has not ended could still change the result. */
bool lattice_wants(const Lattice *lattice, const Entry *entry);

/* Whether no node that it wants is waiting, is running, or was stopped. */
bool lattice_is_complete(const Lattice *lattice);

#endif
