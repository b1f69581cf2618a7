/* Rays of a polynomial flow. */
#ifndef CONELYAP_METHODS_RAYS_NEWTON_H
#define CONELYAP_METHODS_RAYS_NEWTON_H

#include "methods/rays/guesses.h"

typedef enum {
    AIM_ON_FACE, /* a ray on the face of the walls now held */
    AIM_ANYWHERE,
    AIM_AT_REST, /* equilibria anywhere; among rays that are not isolated, they would not stand out otherwise */
} NewtonAim;

/* Offers the ray that Newton's method reaches from x. */
void ray_guess_by_newton(RayGuesses *list, const double *x, NewtonAim aim);

#endif
