/* Witnesses that are rays: v(x) = rate x on some face. docs/rays.md describes their formats. */
#ifndef CONELYAP_PROOF_RAY_H
#define CONELYAP_PROOF_RAY_H

#include "model/system.h"

/* Checks exactly that the witness is a ray of `system`, which has one mode, and that it grows or,
 * when `growing` is false, that it consists of equilibria. */
bool ray_check(const json_t *witness, const System *system, bool growing, Error *error);

/* The same check. It also rounds the proved ray for people: n entries, the greatest of size 1, and the rate there
 * of the lowest part of f that moves it. */
bool ray_locate(double *direction, double *rate, const json_t *witness, const System *system, bool growing,
                Error *error);

#endif
