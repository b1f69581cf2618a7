/* A block of candidates that holds a growing ray of every convex combination of a system's modes.
 *
 * A candidate is z = (x, lambda, rate), and a ray when its residual f(x) + B lambda - rate x is 0. The block is
 * z = centre + sum of u_j edge_j for u in [-1, 1]^count. Given a bend, that takes the first edge's place where u_1 < 0,
 * so that a ray may pass from a wall to beside it. */
#ifndef CONELYAP_PROOF_MAPS_BLOCK_H
#define CONELYAP_PROOF_MAPS_BLOCK_H

#include "model/system.h"

typedef struct {
    slong count; /* of edges, from 1 to n */
    bool bent;
    fmpq_mat_t rows;    /* the centre, the edges and the bend */
    fmpq_mat_t inverse; /* Y, count by n: near the inverse of the residual's derivative in u */
} Block;

void block_init(Block *block, const System *system, slong count, bool bent);
void block_clear(Block *block);

/* The keys "centre", "edges", "bend" and "inverse". */
json_t *block_to_json(const Block *block);

/* Whether the whole fields are forms of one degree. Otherwise a block is about their terms of degree 1. */
bool block_takes_whole_fields(const System *system);

/* The n entries of the residual of a mode, on the side of u_1 with that sign, with u_j as variable j. */
fmpq_mpoly_struct *block_residual(const Block *block, int side, const System *system, slong mode);

/* u_j - (Y residual)_j */
void block_step(fmpq_mpoly_t step, const Block *block, slong j, const fmpq_mpoly_struct *residual,
                const System *system);

/* Checks the block in a witness. */
bool block_check(const json_t *witness, const System *system, Error *error);

#endif
