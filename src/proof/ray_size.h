/* How much work a ray takes, in products of machine words. It follows from counts, before any of it is done. */
#ifndef CONELYAP_PROOF_RAY_SIZE_H
#define CONELYAP_PROOF_RAY_SIZE_H

#include "proof/ray_face.h"

/* A few seconds' worth. The checker refuses a witness past it. */
extern const double RAY_WORK_LIMIT;

/* A point whose coordinates are polynomials in some parameters. */
typedef struct {
    slong parameters;
    slong degree;
    double coefficient_words;
    double parameter_words;
} RaySize;

/* To find the motion of such a point, and to bound it on a box. */
double ray_work(const RayFace *face, RaySize size);

/* To check the witness, which may be malformed. */
double ray_witness_work(const RayFace *face, const json_t *witness);

/* Whether ray_face_init is quick for these walls. */
bool ray_size_allows_walls(const json_t *walls, const System *system);

/* Refuses a witness past the limits, as ERROR_INPUT. This comes before ray_check, and is no part of its argument. */
bool ray_size_allows(const json_t *witness, const System *system, Error *error);

#endif
