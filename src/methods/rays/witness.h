/* From a ray in floating point to a witness that the checker accepts. */
#ifndef CONELYAP_METHODS_RAYS_WITNESS_H
#define CONELYAP_METHODS_RAYS_WITNESS_H

#include "methods/rays/guesses.h"
#include "proof/ray_face.h"

/* The first accepted witness of each verdict. */
typedef struct {
    json_t *growing;
    json_t *resting;
} RayWitnesses;

/* Tries each kind of witness for the guess, on its own face and on the smaller ones that it nearly touches. */
void ray_witness_find(RayWitnesses *found, const RayGuess *guess, Flow *flow, const System *system);

/* The rest is shared by the files that make the kinds. */
typedef struct {
    RayWitnesses *found;
    const Flow *flow;
    const RayGuess *guess;
    json_t *walls;
    RayFace face;
    bool *is_idle; /* per row of F: its multiplier seems to vanish */
    bool settled;  /* a witness was accepted */
} RayAttempt;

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
void ray_attempt_enclosure(RayAttempt *attempt);
void ray_attempt_eigenvector(RayAttempt *attempt);
void ray_attempt_slices(RayAttempt *attempt);
void ray_attempt_relations(RayAttempt *attempt, const fmpq *free, slong bits);

#endif
