/* The agenda of `solve`: one lattice, and its checkpoint. */
#ifndef CONELYAP_SEARCH_SOLVING_H
#define CONELYAP_SEARCH_SOLVING_H

#include "search/ledger.h"

extern const Agenda solving_agenda;

#endif
