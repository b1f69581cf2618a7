/* Contacts: rows  0 <= lambda  perpendicular to  C x + D lambda + c >= 0  in which D is not zero. */
#ifndef CONELYAP_MODEL_CONTACTS_H
#define CONELYAP_MODEL_CONTACTS_H

#include "model/system.h"

/* For k rows on n states, B is n by k, C is k by n, D is k by k and c is k by 1. */
typedef struct {
    fmpq_mat_t B, C, D, c;
} ContactRows;

/* Initialises zero rows, or a copy of the system's contacts. */
void contact_rows_init(ContactRows *rows, slong n, slong k);
void contact_rows_init_from(ContactRows *rows, const System *system);
void contact_rows_clear(ContactRows *rows);

bool contact_rows_fit(const ContactRows *rows, slong n, Error *error);

/* Refuses a D that is neither a P-matrix nor semidefinite, and names a minor against each. */
bool contacts_classify(Contacts *class, const fmpq_mat_t D, Error *error);

/* Puts the rows after those of the system. D does not couple them with those. */
bool contacts_add(System *system, const ContactRows *rows, Error *error);

#endif
