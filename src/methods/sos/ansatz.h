/* The shape of one condition's identity (see proof/squares.h): its blocks, and one equation for each monomial.
 *
 * An equality that is a single monomial, such as lambda_i x_i, takes up any multiple of itself. Those multiples get
 * no equation, and no place on a diagonal: kept, they would leave the dual problem without an interior. */
#ifndef CONELYAP_METHODS_SOS_ANSATZ_H
#define CONELYAP_METHODS_SOS_ANSATZ_H

#include "methods/form_map.h"

/* All monomials of one degree. */
typedef struct {
    Monomials monomials;
    uint64_t *keys;
} Span;

/* A polynomial that something is multiplied by, divided by 2^shift to bring it near 1. */
typedef struct {
    Sparse terms;
    slong shift;
} Factor;

/* After x = y^2 a Gram matrix splits by parity, into one block for each square-free monomial. */
typedef struct {
    const Span *span;
    slong first; /* in Ansatz.indices: its factors, and then the monomials of the span that it keeps */
    int factor_count;
    int order;
    uint64_t key; /* of the product of its factors */
    int variable; /* its number in the conic problem, as a block or, at order 1, as a scalar */
} Block;

typedef struct {
    int guard_count;
    int guards[2];
    Factor product;
    slong first_block;
    slong end_block;
} Sum;

typedef struct {
    Factor equality;
    const Span *span; /* NULL when the equality's degree is too high, or it is a single monomial */
    int first_variable;
} Multiplier;

/* An entry of a block without guards that stands for a monomial alone, and so can take up its residual. */
typedef struct {
    slong block;
    int i;
    int j;
} Home;

typedef struct {
    const Condition *condition;
    slong degree;
    Span *spans; /* by degree */
    slong *indices;
    slong index_count;
    Block *blocks;
    slong block_count;
    Sum *sums; /* the first has no guards */
    slong sum_count;
    Multiplier *multipliers;
    Sparse absorbed; /* the monomials without an equation */
    Sparse rows;     /* the others */
    Home *homes;     /* per row; on the diagonal where that is possible */
    FormMap form;
} Ansatz;

void ansatz_init(Ansatz *ansatz, const Condition *condition, const Basis *basis, slong depth);
void ansatz_clear(Ansatz *ansatz);

/* The row of a monomial, or -1 when it is absorbed. node_applies sees to it that there is no third kind. */
int ansatz_row(const Ansatz *ansatz, uint64_t key);

/* The position in the span of each row of the block's Gram matrix. */
static inline const slong *block_members(const Ansatz *ansatz, const Block *block)
{
    return ansatz->indices + block->first + block->factor_count;
}

/* The monomial that entry (i, j) of the block stands for. */
uint64_t block_key(const Ansatz *ansatz, const Block *block, int i, int j);

#endif
