/* Which nodes a search has, and in what order. */
#ifndef CONELYAP_SEARCH_ORDER_H
#define CONELYAP_SEARCH_ORDER_H

#include "search/entry.h"

/* Fills in the default ranges, and asks each method for its nodes. */
bool order_collect(Lattice *lattice, Error *error);

/* Sorts the entries by their cost, given the lattice's trend, and marks those that are extra. */
void order_sort(Lattice *lattice);

#endif
