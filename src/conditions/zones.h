/* A homogeneous system with contacts, as a cone system whose field is linear in each of some zones. There is one zone
 * for each set of contacts that push. A cone system has a single zone, with the lowest-degree part of its field. */
#ifndef CONELYAP_CONDITIONS_ZONES_H
#define CONELYAP_CONDITIONS_ZONES_H

#include "model/system.h"

enum { ZONES_MAX_CONTACTS = 6 };

typedef struct {
    System *cone; /* the walls alone, in x - x*; its mode  k count + z  is mode k in zone z */
    slong count;
    slong contacts;
    fmpq_mat_t borders; /* zone z is where rows  z contacts  to  (z + 1) contacts - 1  are nonnegative */
} Zones;

/* True for a cone system. True also when f is affine and vanishes at an exact equilibrium, all rows pass through
 * that point, and the few contacts have a P-matrix. */
bool zones_apply(const System *system);

/* Whether the field has mixed degrees, so that the zones hold only a part of it. */
bool zones_drop_terms(const System *system);

/* Nothing is left to clear on failure. */
bool zones_init(Zones *zones, const System *system, Error *error);
void zones_clear(Zones *zones);

/* The first zone that holds all the columns, or -1. */
slong zones_find(const Zones *zones, const fmpq_mat_t columns);

#endif
