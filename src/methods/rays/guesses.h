/* Rays of a flow, as floating point finds them. */
#ifndef CONELYAP_METHODS_RAYS_GUESSES_H
#define CONELYAP_METHODS_RAYS_GUESSES_H

#include "flow/survey.h"

enum { MAX_GUESSES = 32 };

typedef struct {
    double rate;
    double *x;     /* a unit vector */
    bool *is_held; /* per wall */
} RayGuess;

/* Those that may grow or rest, the fastest first. */
typedef struct {
    Flow *flow;
    const Group *group;
    int count;
    RayGuess guesses[MAX_GUESSES + 1];
} RayGuesses;

/* In the flow's time: a ray slower than this may be one of equilibria. */
extern const double RAY_AT_REST;

void ray_guesses_init(RayGuesses *list, Flow *flow, const Group *group);
void ray_guesses_clear(RayGuesses *list);

/* Takes a unit vector that keeps its direction while the walls now held hold it. Keeps it if it lies in the cone,
 * those walls push, and it does not decay. */
void ray_guesses_offer(RayGuesses *list, const double *x, double rate);

#endif
