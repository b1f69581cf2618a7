/* The motion of a point that some walls hold, as polynomials in the parameters of that point. */
#ifndef CONELYAP_PROOF_RAY_FACE_H
#define CONELYAP_PROOF_RAY_FACE_H

#include "model/box.h"
#include "model/system.h"

/* The subspace F_I x = 0 of a set I of independent walls. */
typedef struct {
    const System *system;
    slong count;
    slong *walls; /* I, rising */
    slong dimension;
    slong *free;      /* the coordinates that fix a point of the subspace: no pivots of F_I's echelon form */
    fmpq_mat_t basis; /* row j lies in the subspace, with 1 in free coordinate j and 0 in the others */
    fmpq_mat_t gain;  /* -(F_I B_I)^-1 F_I, which takes f to the multipliers of I */
} RayFace;

/* `walls` lists rows of F, from 1 and rising. Nothing is left to clear on failure. */
bool ray_face_init(RayFace *face, const json_t *walls, const System *system, Error *error);
void ray_face_clear(RayFace *face);

/* What one homogeneous part of f does at x, when the walls of the face hold. */
typedef struct {
    fmpq_mpoly_struct *push;     /* the multiplier of each wall of I */
    fmpq_mpoly_struct *velocity; /* in the free coordinates */
    fmpq_mpoly_struct *turn;     /* v_j x_p - v_p x_j for free j other than the pivot p: zero when v is along x */
} RayMotion;

typedef struct {
    const RayFace *face;
    Box box;
    fmpq_mpoly_struct *x; /* n */
    slong pivot;          /* a position in face->free */
    slong part_count;
    RayMotion *parts; /* from the lowest degree of the system's one mode to its highest */
} RayPoint;

/* The point 0, with k parameters. */
void ray_point_init(RayPoint *point, const RayFace *face, slong k);
void ray_point_clear(RayPoint *point);

/* The first free coordinate of greatest size, as a position in face->free. */
slong ray_face_pivot(const RayFace *face, const fmpq *x);

/* For dimension - 1 parameters: makes x range over the face's directions through `centre`. The free coordinates
 * other than the pivot are the parameters, and the box is centred on their values. */
void ray_point_chart(RayPoint *point, const fmpq *centre);

/* x at the centre of the box. */
void ray_point_centre(fmpq *x, const RayPoint *point);

/* sum += scale term */
void ray_polynomial_add(fmpq_mpoly_t sum, const fmpq_t scale, const fmpq_mpoly_t term, const Box *box);

/* Fills the parts, once x and the pivot are set. */
void ray_point_move(RayPoint *point);

/* The turn of the lowest part that turns at all: dimension - 1 equations for a ray. */
const fmpq_mpoly_struct *ray_point_equations(const RayPoint *point);

#endif
