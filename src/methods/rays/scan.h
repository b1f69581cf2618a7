/* Where to look for rays. */
#ifndef CONELYAP_METHODS_RAYS_SCAN_H
#define CONELYAP_METHODS_RAYS_SCAN_H

#include "methods/rays/guesses.h"

/* Visits every face if they are few, and otherwise starts from the survey's points and from random ones. */
void ray_guesses_find(RayGuesses *list, const Survey *survey, double effort);

#endif
