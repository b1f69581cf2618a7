/* What shows that an equilibrium is unstable or not attractive, rounded for people. */
#ifndef CONELYAP_REPORT_WITNESS_H
#define CONELYAP_REPORT_WITNESS_H

#include "proof/result.h"

typedef enum {
    WITNESS_NONE,
    WITNESS_RAY,      /* it grows, or consists of equilibria */
    WITNESS_FUNCTION, /* negative at the direction */
    WITNESS_SUM,      /* the direction holds the weights of a sum of the states that grows */
    WITNESS_SCHEDULE, /* a cycle of modes, under which the state grows from the direction */
} WitnessKind;

typedef struct {
    long mode;       /* from 1 */
    double duration; /* may be infinite */
} ModeSpell;

double spells_period(const ModeSpell *spells, int count);

typedef struct {
    WitnessKind kind;
    const json_t *json;
    fmpq *weights;     /* of the modes; NULL when the state or the time chooses the mode */
    double *direction; /* from the equilibrium */
    bool on_curve;     /* W is negative on a curve from the equilibrium to the direction, not on the whole ray */
    double rate;       /* of a ray; NaN where a core has changed the time */
    int spell_count;
    ModeSpell *spells; /* of a schedule */
} Witness;

/* It is to be cleared even after a failure. */
bool witness_init(Witness *witness, const Result *result, Error *error);
void witness_clear(Witness *witness, const System *system);

/* Whether what holds near the equilibrium holds at any distance. */
bool witness_scales(const System *system);

/* The checker does not look at the floats that describe a ray, so this takes them from the proof,
 * which is about that cone. */
bool witness_locate_ray(Witness *witness, const Result *result, const System *cone, Error *error);

#endif
