/* The faces of the cone, of every dimension, cut into simplicial cones. */
#ifndef CONELYAP_CONDITIONS_SIMPLICES_H
#define CONELYAP_CONDITIONS_SIMPLICES_H

#include "model/cone.h"

/* Spanned by some extreme rays and by one direction of each line. It spans the face that it lies in. */
typedef struct {
    slong ray_count;
    slong *rays;
    ulong reversed; /* bit i: line i is taken backwards */
} Simplex;

typedef struct {
    const System *system;
    ConeGenerators generators;
    bool *on_wall; /* rays by walls */
    slong count;
    slong full_count; /* the first simplices cover the cone itself */
    Simplex *items;
} Simplices;

/* Lists them in a fixed order, which stored proofs rely on. On the orthant it leaves out each face with a wall that
 * none of the fields can push against there. With more than `limit` simplices it fails, as ERROR_REJECTED.
 * Nothing is left to clear on failure. */
bool simplices_init(Simplices *simplices, const System *system, const Mode *fields, slong limit, Error *error);
void simplices_clear(Simplices *simplices);

slong simplex_dimension(const Simplices *simplices, const Simplex *simplex);

/* Initialises an n by dimension matrix with the generators as its columns. */
void simplex_generators(fmpq_mat_t generators, const Simplices *simplices, const Simplex *simplex);

bool simplex_is_on_wall(const Simplices *simplices, const Simplex *simplex, slong wall);

#endif
