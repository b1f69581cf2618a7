/* A partition of the cone, and with it of each face, into simplicial cones that meet in whole faces. It starts from
 * simplices.h. An edge is always split in all the simplices that have it, so they keep meeting in whole faces. */
#ifndef CONELYAP_CONDITIONS_FAN_H
#define CONELYAP_CONDITIONS_FAN_H

#include "conditions/condition.h"
#include "conditions/simplices.h"

enum { FAN_MAX_STATES = 8, FAN_MAX_SIMPLICES = 100000, FAN_MAX_VERTICES = 20000 };

/* One with n vertices is a cell. Any other spans a smaller face of the cone, and is a face of some cell. */
typedef struct {
    int root; /* the simplex that it is a part of */
    int size;
    int vertices[FAN_MAX_STATES]; /* rising */
} FanSimplex;

typedef struct {
    slong n;
    Simplices roots;
    slong vertex_count;
    fmpq **vertices; /* the extreme rays, then each line forwards and backwards, then one for each split */
    slong count;
    FanSimplex *items; /* in the order that stored proofs rely on */
} Fan;

/* `fields` is as for simplices_init. Nothing is left to clear on failure. */
bool fan_init(Fan *fan, const System *cone, const Mode *fields, Error *error);
void fan_clear(Fan *fan);

/* The position of a vertex in the simplex, or -1. */
int fan_simplex_position(const FanSimplex *simplex, int vertex);

/* Adds the vertex  weights[0] a + weights[1] b,  for positive weights. In each simplex with that edge, the half that
 * keeps a takes its place, and the other half goes to the end. Changes nothing, and returns false, past the limits. */
bool fan_split(Fan *fan, int a, int b, const fmpq *weights);

/* Initialises a matrix with the simplex's vertices as its columns. */
void fan_generators(fmpq_mat_t generators, const Fan *fan, const FanSimplex *simplex);

/* Initialises the n by n matrix that takes a vector in the simplex's span to its weights on the vertices. Its last
 * rows are zero if the simplex is not a cell. */
void fan_coordinates(fmpq_mat_t coordinates, const Fan *fan, const FanSimplex *simplex);

/* The first cell that holds the point, with the point's weights on its vertices; NULL outside the cone. */
const FanSimplex *fan_locate(fmpq *weights, const Fan *fan, const fmpq *point);

/* Decrease along the field on the simplex, as in faces.h, for an h that is written in those weights. */
void fan_condition_init(Condition *condition, const Fan *fan, const FanSimplex *simplex, const Mode *field);

#endif
