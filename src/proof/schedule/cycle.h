/* A cycle of modes, with enclosures of the flow of their linear parts while no wall pushes. State i is measured in
 * the unit 2^units[i], which keeps the enclosures tight and changes no eigenvalue. */
#ifndef CONELYAP_PROOF_SCHEDULE_CYCLE_H
#define CONELYAP_PROOF_SCHEDULE_CYCLE_H

#include "model/system.h"
#include "proof/schedule/ball.h"

enum { CYCLE_MAX_STATES = 32, CYCLE_MAX_SPELLS = 32, SPELL_MAX_HALVINGS = 60, SPELL_FINE_HALVINGS = 16 };

/* One mode, with the linear part A, for a time t. */
typedef struct {
    slong halvings; /* after which the norm of A t is at most 1/2 */
    slong count;    /* SPELL_FINE_HALVINGS more, and one */
    Ball *flows;    /* number k holds exp(A t / 2^k) */
} Spell;

typedef struct {
    slong units[CYCLE_MAX_STATES];
    slong count;
    Spell spells[CYCLE_MAX_SPELLS];
    Ball flow; /* over the whole cycle */
} Cycle;

/* From the certificate's witness and proof. Nothing is left to clear on failure. */
bool cycle_init(Cycle *cycle, const json_t *certificate, const System *system, Error *error);
void cycle_clear(Cycle *cycle);

#endif
