/* What simulation lends to a piecewise instability function: a point where it must be negative, and a mode for each
 * vertex. */
#ifndef CONELYAP_METHODS_PIECES_ESCAPE_H
#define CONELYAP_METHODS_PIECES_ESCAPE_H

#include "flow/switching.h"
#include "methods/pieces/mesh.h"
#include "parallel/group.h"

/* All zeros is ready to be cleared. */
typedef struct {
    Switching switching;
    fmpq *anchor;
    double *weights; /* per coefficient, its share in the value at the anchor */
    slong vertex_count;
    int *modes; /* per vertex */
} Escape;

/* Returns false if nothing seems to grow. */
bool escape_init(Escape *escape, const Mesh *mesh, const Group *group);
void escape_clear(Escape *escape);

/* Brings the weights and the modes up to date with numbered pieces. */
void escape_follow_mesh(Escape *escape, const Mesh *mesh, const Group *group);

/* Adds its keys to the witness. */
void escape_to_json(json_t *witness, const Escape *escape, const Mesh *mesh);

#endif
