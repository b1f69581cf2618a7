/* The agenda of `map`. Its subject is a Grid, on every rank. */
#ifndef CONELYAP_SEARCH_MAPS_MAPPING_H
#define CONELYAP_SEARCH_MAPS_MAPPING_H

#include "search/ledger.h"
#include "search/maps/grid.h"

extern const Agenda mapping_agenda;

#endif
