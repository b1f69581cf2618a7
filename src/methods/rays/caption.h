/* A proved ray, rounded for people. Nothing rests on these numbers. */
#ifndef CONELYAP_METHODS_RAYS_CAPTION_H
#define CONELYAP_METHODS_RAYS_CAPTION_H

#include "model/system.h"

/* Checks the witness as ray_check does. It then gives n entries, the greatest of size 1, and the rate there of the
 * lowest part of f that moves the ray. */
bool ray_locate(double *direction, double *rate, const json_t *witness, const System *system, bool growing,
                Error *error);

#endif
