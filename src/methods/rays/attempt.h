/* One guess on one face, on its way to a witness: what the files that make the kinds share. */
#ifndef CONELYAP_METHODS_RAYS_ATTEMPT_H
#define CONELYAP_METHODS_RAYS_ATTEMPT_H

#include "methods/rays/guesses.h"
#include "proof/ray_size.h"

typedef struct {
    json_t *growing; /* the first accepted witness of each verdict */
    json_t *resting;
    bool rest_counts; /* false for a proper blend, whose equilibria prove nothing */
    double allowance; /* the exact work that may still be spent, as ray_work counts it */
    const Group *group;
} RayWitnesses;

/* False once the allowance is spent, or the group must stop. */
bool ray_witnesses_wanted(const RayWitnesses *found);

typedef struct {
    RayWitnesses *found;
    const Flow *flow;
    const RayGuess *guess;
    json_t *walls;
    RayFace face;
    bool *is_idle; /* per row of F: its multiplier seems to vanish */
    bool settled;  /* a witness was accepted */
} RayAttempt;

bool ray_attempt_goes_on(const RayAttempt *attempt);

/* Whether this much work may be done. If so, it is taken from the allowance. */
bool ray_attempt_pay(RayAttempt *attempt, double work);

/* Completes and checks a witness, and takes its reference. */
void ray_attempt_submit(RayAttempt *attempt, json_t *witness);

/* Whether the guess may be a ray of equilibria. */
bool ray_attempt_may_rest(const RayAttempt *attempt);

/* The guess's free coordinates in the system's units, with the greatest scaled to 1 in size, each as the simplest
 * fraction within `tolerance` of the flow's units. Returns the exponent of that scaling, roughly. */
slong ray_attempt_round(fmpq *free, const RayAttempt *attempt, double tolerance);

/* The point of the face with these free coordinates. */
void ray_attempt_lift(fmpq *x, const RayAttempt *attempt, const fmpq *free);

void ray_attempt_rational(RayAttempt *attempt, const fmpq *free);

#endif
