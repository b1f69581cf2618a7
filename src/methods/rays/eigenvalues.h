/* Rays of a linear flow. */
#ifndef CONELYAP_METHODS_RAYS_EIGENVALUES_H
#define CONELYAP_METHODS_RAYS_EIGENVALUES_H

#include "methods/rays/guesses.h"

/* Offers the eigenvectors of a linear flow on the face of the walls now held. */
void ray_guess_by_eigenvalues(RayGuesses *list);

#endif
