/* The fan of a piecewise function while it is refined. Its vertices have about unit length in balanced units. */
#ifndef CONELYAP_METHODS_PIECES_MESH_H
#define CONELYAP_METHODS_PIECES_MESH_H

#include "conditions/frame.h"
#include "proof/pieces/function.h"

typedef struct {
    Pieces pieces;
    Frame frame;    /* of pieces.zones.cone */
    double *points; /* each vertex in those units */
    json_t *scales; /* as a result holds them */
    json_t *splits;
} Mesh;

/* Cuts the first simplices until each lies in one zone. Nothing is left to clear on failure. */
bool mesh_init(Mesh *mesh, const System *system, slong degree, Error *error);
void mesh_clear(Mesh *mesh);

/* Halves the longest edge of the simplices of greatest need, until there are `wanted` simplices. `needs` has an entry
 * for each simplex. Returns whether anything was split. */
bool mesh_refine(Mesh *mesh, const double *needs, slong wanted);

/* The function, as a result holds it. */
json_t *mesh_to_json(const Mesh *mesh);

#endif
