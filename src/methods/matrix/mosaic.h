/* A sparse node as a problem on small blocks. P is a sum of pieces, each semidefinite or a product of walls; and in
 * each mode the form -V' + 2 sum of b_i lambda_i (F v)_i must be a sum of such pieces too. All of them are to be
 * definite, so no margin and no normalisation is needed. */
#ifndef CONELYAP_METHODS_MATRIX_MOSAIC_H
#define CONELYAP_METHODS_MATRIX_MOSAIC_H

#include "conic/blocks.h"
#include "methods/matrix/form_entries.h"
#include "methods/matrix/pattern.h"

typedef enum {
    PIECE_SQUARES,    /* a block on its members, which are variables of z */
    PIECE_PRODUCT,    /* a multiple of the product of its two members, which are guards */
    PIECE_MULTIPLIER, /* b_i of its member, which is a wall */
    PIECE_SLACK,      /* a surplus that the proof need not state */
} PieceKind;

/* Without a candidate, the pieces of POSITIVITY are what P consists of. */
typedef struct {
    signed char kind, mode, sign;
    int owner;
} Piece;

/* Every rank lists all pieces and equations, but holds only its own part of the problem. */
typedef struct {
    const Job *job;
    const Pattern *pattern;
    Piece *list;
    Csr members; /* a row for each piece */
    FormEntries equations;
    bool *live; /* per wall: its multiplier is in the forms */
    bool owned; /* the piece at hand */
    Csr terms;
    PetscInt *orders;
    double *rhs;
    BlockProblem problem;
} Mosaic;

/* Not collective. False in `fits`, the same on every rank, if the terms alone would pass the memory limit. */
PetscErrorCode mosaic_init(Mosaic *mosaic, const Job *job, const Pattern *pattern, bool *fits);
void mosaic_clear(Mosaic *mosaic);

/* The order of the piece's block. */
static inline PetscInt piece_order(const Mosaic *mosaic, PetscInt piece)
{
    return mosaic->list[piece].kind == PIECE_SQUARES ? csr_length(&mosaic->members, piece) : 1;
}

/* A guard as a row of coefficients of z. */
typedef struct {
    PetscInt count, first;
    const PetscInt *index; /* from `first` on; NULL for the one variable `first` */
    const double *value;
} Guard;

Guard guard_of(const Plant *plant, PetscInt guard);

static inline PetscInt guard_variable(Guard guard, PetscInt k)
{
    return guard.index ? guard.index[k] : guard.first;
}

#endif
