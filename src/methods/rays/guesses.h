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

/* Offers the eigenvectors of a linear flow on the face of the walls now held. */
void ray_guess_by_eigenvalues(RayGuesses *list);

typedef enum {
    AIM_ON_FACE, /* a ray on the face of the walls now held */
    AIM_ANYWHERE,
    AIM_AT_REST, /* equilibria anywhere; among rays that are not isolated, they would not stand out otherwise */
} NewtonAim;

/* Offers the ray that Newton's method reaches from x. */
void ray_guess_by_newton(RayGuesses *list, const double *x, NewtonAim aim);

/* Visits every face if they are few, and otherwise starts from the survey's points and from random ones. */
void ray_guesses_find(RayGuesses *list, const Survey *survey, double effort);

#endif
