/* What a piecewise instability function needs before its LP: a point where it must be negative, and a mode for each
 * vertex. They come from simulation if one mode grows by itself, and otherwise from a failed Lyapunov function. */
#ifndef CONELYAP_METHODS_PIECES_ESCAPE_H
#define CONELYAP_METHODS_PIECES_ESCAPE_H

#include "methods/pieces/program.h"

/* All zeros is ready to be cleared. */
typedef struct {
    slong n;
    fmpq *anchor;
    bool switches;   /* no mode grows by itself */
    int mode;        /* or else the one that grows fastest */
    double *weights; /* per coefficient, its share in the value at the anchor */
    int *modes;      /* per vertex */
} Escape;

/* Returns false if there is one mode, and it does not seem to grow. */
bool escape_init(Escape *escape, const Mesh *mesh, const Group *group);
void escape_clear(Escape *escape);

/* Brings it up to date with numbered pieces. If it switches, `failed` is their best Lyapunov function. */
void escape_follow_mesh(Escape *escape, const Mesh *mesh, const Program *failed);

/* Adds its keys to the witness. */
void escape_to_json(json_t *witness, const Escape *escape, const Mesh *mesh);

#endif
