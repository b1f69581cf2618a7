/* The agenda of `rate`. Its subject is the tolerance, a double, which is 0 for about three digits. */
#ifndef CONELYAP_SEARCH_MAPS_RATING_H
#define CONELYAP_SEARCH_MAPS_RATING_H

#include "search/ledger.h"

extern const Agenda rating_agenda;

#endif
