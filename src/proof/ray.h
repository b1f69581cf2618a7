/* Witnesses that are rays: v(x) = rate x on some face. docs/proofs/rays.md has the argument and the formats. */
#ifndef CONELYAP_PROOF_RAY_H
#define CONELYAP_PROOF_RAY_H

#include "proof/ray_face.h"

/* Checks exactly that the witness is a ray of `system`, which has one mode, and that it grows or,
 * when `growing` is false, that it consists of equilibria. Nothing here limits the work: see ray_size.h. */
bool ray_check(const json_t *witness, const System *system, bool growing, Error *error);

/* A ray that has passed that check. It points into itself, so it must not move. */
typedef struct {
    RayFace face;
    RayPoint point;
    fmpq_mpoly_struct *equations; /* one for each parameter; they vanish at the ray */
} Ray;

/* Nothing is left to clear on failure. */
bool ray_init(Ray *ray, const json_t *witness, const System *system, bool growing, Error *error);
void ray_clear(Ray *ray);

/* Whether a polynomial in the parameters is shown to vanish at the ray. */
bool ray_is_zero_of(const Ray *ray, const fmpq_mpoly_t p);

/* The lowest part of f that moves the ray, or NULL for a ray of equilibria. */
const RayMotion *ray_moving_part(const Ray *ray);

#endif
