/* From rows as people write them to the walls, equalities and contacts that the model holds. */
#ifndef CONELYAP_INPUT_STATE_SPACE_H
#define CONELYAP_INPUT_STATE_SPACE_H

#include "model/contacts.h"

/* As polyhedron_set, but equalities may depend on each other, and an inequality that the others leave no room for
 * becomes an equality. */
bool state_space_set(System *system, const fmpq_mat_t inequalities, const fmpq_mat_t equalities, Error *error);

/* Whether no point meets the rows. False also when that is too much work to tell. */
bool state_space_is_empty(const fmpq_mat_t inequalities, const fmpq_mat_t equalities);

/* As contacts_add, for a system without contacts, but a row whose row and column of D are zero becomes a wall. */
bool state_space_add_rows(System *system, const ContactRows *rows, Error *error);

#endif
